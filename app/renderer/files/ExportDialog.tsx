import { useState, type ReactNode } from 'react';
import { EXPORT_FORMATS, type ExportFormatId } from '../../shared/exchange/report';
import type { Note } from '../../shared/notes/note';
import { formatCount, plural } from '../../shared/notes/text';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Choices } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { useAttempt } from '../ui/use-attempt';
import { exportNotes } from './export-notes';

const SCOPES = [
  { id: 'all', name: 'All but the hidden' },
  { id: 'results', name: 'Those in the list' },
  { id: 'selection', name: 'The selection' },
] as const;
type Scope = (typeof SCOPES)[number]['id'];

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
  const { attempt, busy, error } = useAttempt();

  const cancel = (): void => {
    cancellation.abort();
    onClose();
  };
  const save = async (): Promise<void> => {
    const fileName = await exportNotes(notes[scope], format, cancellation.signal, setFraction);
    if (fileName === null) return;
    toasts.show(`Exported ${plural(notes[scope].length, 'note')} to ${fileName}.`);
    onClose();
  };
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
      <div className="export-choices">
        <Choices label="Notes" options={scopes} value={scope} onChange={setScope} />
        <Choices
          label="Format"
          options={EXPORT_FORMATS.map(({ id, name, use }) => ({ id, name, hint: use }))}
          value={format}
          onChange={setFormat}
        />
      </div>
      {busy && <Progress label="Exporting" fraction={fraction} />}
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
