import { Route } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatOffset, parseClockError } from '../../shared/exchange/camera-clock';
import type { ImportOptions } from '../../shared/exchange/options';
import type { AlbumReport } from '../../shared/exchange/report';
import { plural } from '../../shared/notes/text';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { Notice } from '../ui/Notice';
import { Pick, type Choices } from './Pick';

/** Every offset that is in use somewhere, in hours. */
const OFFSETS = [
  ...Array.from({ length: 26 }, (_, index) => index - 11),
  ...[-9.5, -3.5, -2.5, 3.5, 4.5, 5.5, 5.75, 6.5, 8.75, 9.5, 10.5, 12.75, 13.75],
];
const ZONES: Choices = OFFSETS.sort((a, b) => a - b)
  .map((hours) => formatOffset(hours * 3_600_000))
  .map((name) => [name, name]);

interface PhotoSettingsProps {
  album: AlbumReport;
  options: ImportOptions;
  onChange: (patch: ImportOptions) => void;
  /** Whether the last reading failed, as it does with a file that is no track. */
  hasFailed: boolean;
  onTrack: (wish: 'choose' | 'forget') => void;
  onTyping: (isUnusable: boolean) => void;
}

/** The track that photos without a position are placed along, and how to read the camera's clock. */
export function PhotoSettings({
  album: { tracks, unplaced },
  options,
  onChange,
  hasFailed,
  onTrack,
  onTyping,
}: PhotoSettingsProps): ReactNode {
  const [fault, setFault] = useState<string | null>(null);
  const finish = ({ value }: HTMLInputElement): void => {
    const seconds = parseClockError(value.trim() || '0');
    setFault(seconds === undefined ? 'Write it like 40, 2:30 or -1:00:00.' : null);
    onTyping(seconds === undefined);
    if (seconds !== undefined && seconds !== (options.clockAhead ?? 0))
      onChange({ clockAhead: seconds });
  };
  return (
    <>
      <section className="import-track" aria-label="Track">
        <h3>Track</h3>
        {tracks.length > 0 && <p>{tracks.join(', ')}</p>}
        {unplaced > 0 && (
          <Notice tone="warning">
            {plural(unplaced, 'photo has', 'photos have')} no position.{' '}
            {tracks.length > 0
              ? 'Check the camera’s clock, or choose another track.'
              : 'A track of the same trip can supply it.'}
          </Notice>
        )}
        <div className="import-track-buttons">
          <Button
            icon={Route}
            onPress={() => {
              onTrack('choose');
            }}
          >
            {tracks.length > 0 ? 'Choose another…' : 'Choose a GPX track…'}
          </Button>
          {(tracks.length > 0 || hasFailed) && (
            <Button
              variant="quiet"
              onPress={() => {
                onTrack('forget');
              }}
            >
              Use none
            </Button>
          )}
        </div>
      </section>
      <fieldset>
        <legend>
          Camera’s clock <span className="muted">For photos without GPS time</span>
        </legend>
        <Pick
          label="Time zone"
          choices={ZONES}
          unset="As detected"
          isAsked={false}
          value={options.timeZone}
          onChange={(timeZone) => {
            onChange({ timeZone });
          }}
        />
        <label htmlFor="import-clock">Fast by</label>
        <input
          id="import-clock"
          className="field"
          placeholder="m:ss, or -m:ss if slow"
          spellCheck={false}
          aria-invalid={fault !== null}
          onBlur={({ target }) => {
            finish(target);
          }}
          onKeyDown={({ key, currentTarget }) => {
            if (key === 'Enter') finish(currentTarget);
          }}
        />
      </fieldset>
      <Fault>{fault}</Fault>
    </>
  );
}
