import { Route } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatOffset, parseClockError } from '../../shared/exchange/camera-clock';
import type { ImportOptions } from '../../shared/exchange/options';
import type { AlbumReport } from '../../shared/exchange/report';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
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
  onChooseTrack: () => void;
  onTyping: (isUnusable: boolean) => void;
}

/** The track that photos without a position are placed along, and how to read the camera's clock. */
export function PhotoSettings({
  album: { tracks, unplaced },
  options,
  onChange,
  onChooseTrack,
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
        <p className={tracks.length > 0 ? undefined : 'muted'}>
          {tracks.join(', ') || 'Places photos without a position by their time.'}
        </p>
        <Button icon={Route} onPress={onChooseTrack} isDisabled={unplaced + tracks.length === 0}>
          {tracks.length > 0 ? 'Choose another track…' : 'Choose a GPX track…'}
        </Button>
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
