import { useMemo, useState, type ReactNode } from 'react';
import { EXPORT_FORMATS, PHOTO_FORMAT, type ExportFormatId } from '../../shared/exchange/report';
import type { Note } from '../../shared/notes/note';
import { formatCount, plural } from '../../shared/notes/text';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Choices } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { useAttempt } from '../ui/use-attempt';
import { saveNotes } from './export-notes';
import { ExportShortfall, type Shortfall } from './ExportShortfall';

const SCOPES = [
  { id: 'all', name: 'All but the hidden' },
  { id: 'results', name: 'Those in the list' },
  { id: 'selection', name: 'The selection' },
] as const;
type Scope = (typeof SCOPES)[number]['id'];

function countPhotos(notes: readonly Note[]): number {
  const hashes = new Set<string>();
  for (const { photos } of notes) photos?.forEach(([hash]) => hashes.add(hash));
  return hashes.size;
}

export function ExportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { store, results, selection, toasts } = useApp();
  const [notes] = useState<Record<Scope, Note[]>>(() => ({
    all: store.view.all.filter(
      (note): note is Note => note !== undefined && note.status !== 'hidden',
    ),
    results: results.notes,
    selection: selection.notes,
  }));
  const [scope, setScope] = useState<Scope>('all');
  const [format, setFormat] = useState<ExportFormatId>('osn');
  const [fraction, setFraction] = useState(0);
  const [cancellation] = useState(() => new AbortController());
  const [shortfall, setShortfall] = useState<Shortfall>();
  const photos = useMemo(() => countPhotos(notes[scope]), [notes, scope]);
  const { attempt, busy, error } = useAttempt();

  const cancel = (): void => {
    cancellation.abort();
    onClose();
  };
  const save = async (): Promise<void> => {
    const saved = await saveNotes(notes[scope], format, cancellation.signal, setFraction);
    if (!saved) return;
    const done = `Exported ${plural(notes[scope].length, 'note')} to ${saved.fileName}.`;
    // That another format has no photos was said beforehand. This is news, and stays until it is read.
    if (saved.caveat && format === PHOTO_FORMAT) {
      setShortfall({ summary: `${done} ${saved.caveat}`, limits: [] });
      return;
    }
    if (saved.limits.length > 0) {
      const summary = `${done} Not everything fitted.`;
      const photosLeftOut = saved.caveat ? [{ summary: saved.caveat, details: [] }] : [];
      setShortfall({ summary, limits: [...photosLeftOut, ...saved.limits] });
      return;
    }
    toasts.show([done, saved.caveat ?? []].flat().join(' '));
    onClose();
  };
  if (shortfall) return <ExportShortfall {...shortfall} onClose={onClose} />;
  const scopes = SCOPES.map(({ id, name }) => ({
    id,
    name: `${name} (${formatCount(notes[id].length)})`,
    disabled: notes[id].length === 0,
  }));
  return (
    <Dialog
      title="Export notes"
      onClose={cancel}
      footer={
        <>
          <Button onPress={cancel}>Cancel</Button>
          <Button
            variant="primary"
            autoFocus
            isPending={busy}
            isDisabled={notes[scope].length === 0}
            onPress={() => {
              attempt(save);
            }}
          >
            Export…
          </Button>
        </>
      }
    >
      {error && <Notice tone="danger">{error}</Notice>}
      {/* In a small window, the choices would push the progress out of view. */}
      {!busy && (
        <div className="export-choices">
          <Choices label="Notes" options={scopes} value={scope} onChange={setScope} />
          <Choices
            label="Format"
            options={EXPORT_FORMATS.map(({ id, name, use }) => ({ id, name, hint: use }))}
            value={format}
            onChange={setFormat}
          />
        </div>
      )}
      {format === 'shp' && !busy && (
        <Notice tone="neutral">
          A shapefile has no threads, and cuts long keys and values. You will see what was cut.
          GeoPackage keeps it all.
        </Notice>
      )}
      {photos > 0 && !busy && (
        <Notice tone="neutral">
          {format === PHOTO_FORMAT
            ? `The file will hold ${plural(photos, 'photo')}.`
            : `This format leaves out ${plural(photos, 'photo')}. KMZ carries them.`}
        </Notice>
      )}
      {busy && (
        <p className="muted">
          {fraction === 1 && photos > 0 && format === PHOTO_FORMAT
            ? `Adding ${plural(photos, 'photo')}, and downloading any that are not here…`
            : `Writing ${plural(notes[scope].length, 'note')}…`}
        </p>
      )}
      {busy && <Progress label="Exporting" fraction={fraction} />}
    </Dialog>
  );
}
