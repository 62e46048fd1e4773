import { useEffect, useState, type ReactNode } from 'react';
import type { Bounds } from '../../shared/notes/geography';
import { cleanText, plural } from '../../shared/notes/text';
import { MAX_AREA_NAME, searchFault, type Search } from '../../shared/osm/search';
import { nameOfSite, realmOf } from '../../shared/osm/site';
import { parseBounds } from '../../shared/query/filters';
import { describeArea } from '../basemaps/describe';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Choices } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { TextField } from '../ui/TextField';
import { AccountDialog } from './AccountDialog';
import { Activity } from './Activity';
import { Credit } from './Credit';
import { SavedAreas } from './SavedAreas';

type Where = 'view' | 'box' | 'anywhere';

const BOX_FAULT = 'Give west, south, east and north in degrees, such as 14.4, 46, 14.6, 46.1.';

export function DownloadDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { osm, viewport$ } = useApp();
  const { downloads, isChoosingArea$ } = osm;
  const { url, areas } = useValue(osm.state$);
  const running = useValue(downloads.running$);
  const outcome = useValue(downloads.outcome$);
  // The map moves to the notes that arrive, and the area on offer must not move with it.
  const [view] = useState((): Bounds => {
    const [west, south, east, north] = viewport$.value;
    return [west, Math.max(south, -90), east, Math.min(north, 90)];
  });
  const [where, setWhere] = useState<Where>('view');
  const [form, setForm] = useState({ box: '', words: '', user: '', name: '' });
  const [openOnly, setOpenOnly] = useState(false);
  const [isConfiguring, setConfiguring] = useState(false);
  useEffect(() => {
    isChoosingArea$.next(false);
    return () => downloads.outcome$.next(null);
  }, [downloads, isChoosingArea$]);
  if (isConfiguring) return <AccountDialog onClose={() => setConfiguring(false)} />;

  const bounds = { view, box: parseBounds(form.box), anywhere: null }[where];
  const [words, user, name] = [form.words.trim(), form.user.trim(), cleanText(form.name.trim())];
  const search: Search = { bounds: bounds ?? null, words, user, openOnly };
  const fault = bounds === undefined ? BOX_FAULT : searchFault(search);
  const start = (): void => {
    const id = areas.find((area) => area.name === name)?.id ?? crypto.randomUUID();
    downloads.download(search, name ? { id, name, realm: realmOf(url), search } : undefined);
  };
  const field = (
    key: keyof typeof form,
    label: string,
    max: number,
    example: string,
  ): ReactNode => (
    <TextField
      label={label}
      value={form[key]}
      maxLength={max}
      placeholder={example}
      onChange={(value) => setForm({ ...form, [key]: value })}
    />
  );
  return (
    <Dialog
      title={`Download notes from ${nameOfSite(url)}`}
      size="wide"
      onClose={onClose}
      footer={
        <>
          <p className="osm-footer-note muted">
            <Credit />
          </p>
          <Button isDisabled={running !== null} onPress={() => setConfiguring(true)}>
            Server…
          </Button>
          <Button onPress={onClose}>Close</Button>
          {running ? (
            <Button onPress={() => downloads.cancel()}>Stop</Button>
          ) : (
            <Button variant="primary" type="submit" form="osm-search" isDisabled={fault !== null}>
              Download
            </Button>
          )}
        </>
      }
    >
      <Activity
        label="Download"
        busy={
          running && {
            ...running,
            words: `${running.title}: ${plural(running.notes, 'note')} so far.`,
          }
        }
        outcome={outcome}
      />
      <SavedAreas isBusy={running !== null} />
      <form
        id="osm-search"
        className="osm-search"
        onSubmit={(event) => {
          event.preventDefault();
          if (fault === null) start();
        }}
      >
        <div className="osm-fields">
          <Choices
            label="Area"
            value={where}
            onChange={setWhere}
            options={[
              { id: 'view', name: 'What the map shows', hint: describeArea(view) },
              { id: 'box', name: 'Between coordinates' },
              { id: 'anywhere', name: 'Anywhere', hint: 'Needs words or a mapper' },
            ]}
          />
          {where === 'box' && field('box', 'West, south, east, north', 200, '14.4, 46, 14.6, 46.1')}
          {where === 'view' && (
            <Button
              onPress={() => {
                onClose();
                isChoosingArea$.next(true);
              }}
            >
              Choose on the map
            </Button>
          )}
          <Checkbox isSelected={openOnly} onChange={setOpenOnly}>
            Only open notes
          </Checkbox>
        </div>
        <div className="osm-fields">
          {field('words', 'With these words', 500, 'Optional')}
          {field('user', 'With an entry by this mapper', 255, 'Optional')}
          {field('name', 'Save for refreshing as', MAX_AREA_NAME, 'Optional: a name for the area')}
        </div>
      </form>
      {fault && !running && <Notice tone="neutral">{fault}</Notice>}
    </Dialog>
  );
}
