import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { readPart } from '../../shared/changes/parts';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import type { ImportJob } from '../../shared/desktop/bridge';
import { messageOf, plural } from '../../shared/notes/text';
import { ask, listen } from '../bridge';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { planImport, type ImportedPart } from './import-plan';
import { ImportSummary } from './ImportSummary';
import './files.css';

/** Shows each file that main offers: from the menu, a drop or the command line. */
export function ImportDialog(): ReactNode {
  const [job, setJob] = useState<ImportJob | null>(null);
  const [closedJob, setClosedJob] = useState<number | null>(null);
  useEffect(() => {
    const stop = listen('import', setJob);
    void ask('app.ready');
    return stop;
  }, []);
  if (!job || job.job === closedJob) return null;
  const close = (): void => {
    setClosedJob(job.job);
    void ask('import.close', { job: job.job });
  };
  return <JobDialog key={job.job} job={job} onClose={close} />;
}

/**
 * The file's edits once main has read it, or the reason why they could not be fetched. Parts are
 * fetched as main comes to have them, so that reading and parsing go on side by side.
 */
function useParts(job: ImportJob): ImportedPart[] | string | undefined {
  const [parts, setParts] = useState<ImportedPart[] | string>();
  const fetched = useRef<Promise<ImportedPart[]>>(Promise.resolve([]));
  const { job: id, phase } = job;
  const count = job.phase === 'failed' ? 0 : job.parts;
  useEffect(() => {
    fetched.current = fetched.current.then(async (file) => {
      while (file.length < count) {
        const json = await ask('import.part', { job: id, index: file.length });
        file.push({ json, edits: readPart(json) });
      }
      if (phase === 'ready') setParts(file);
      return file;
    });
    fetched.current.catch((error: unknown) => {
      setParts(messageOf(error));
    });
  }, [id, phase, count]);
  return parts;
}

function JobDialog({ job, onClose }: { job: ImportJob; onClose: () => void }): ReactNode {
  const { store, membership, editor, frame$ } = useApp();
  const fetched = useParts(job);
  const file = typeof fetched === 'string' ? undefined : fetched;
  const preview = useMemo(
    () => file && planImport(file, store.view, membership.actor),
    [file, store, membership],
  );
  const title = `Import ${job.fileName}`;

  let failure = job.phase === 'failed' ? job.message : undefined;
  if (typeof fetched === 'string') failure ??= fetched;
  if (membership.actor.role === 'viewer') failure = VIEWER_REASON;
  if (failure)
    return (
      <Dialog
        title={title}
        onClose={onClose}
        footer={
          <Button key="close" autoFocus onPress={onClose}>
            Close
          </Button>
        }
      >
        <Notice tone="danger">{failure}</Notice>
        <p className="muted">Nothing was imported.</p>
      </Dialog>
    );

  if (job.phase !== 'ready' || !file || !preview)
    return (
      <Dialog title={title} onClose={onClose} footer={<Button onPress={onClose}>Cancel</Button>}>
        <p className="muted">Reading the file…</p>
        <Progress label="Reading" fraction={job.phase === 'reading' ? job.fraction : 1} />
      </Dialog>
    );

  const commit = (): void => {
    // A sync may have brought some of these notes while the dialog was open.
    const { edits, parts } = planImport(file, store.view, membership.actor);
    editor.commit(title, edits, { parts, announce: `Imported ${plural(edits.length, 'note')}.` });
    frame$.next(
      edits.map((edit) => store.view.get(edit.note)).filter((note) => note !== undefined),
    );
    onClose();
  };
  const isUseful = preview.edits.length > 0;
  return (
    <Dialog
      title={title}
      onClose={onClose}
      footer={
        isUseful ? (
          <>
            <Button onPress={onClose}>Cancel</Button>
            <Button variant="primary" autoFocus onPress={commit}>
              Import
            </Button>
          </>
        ) : (
          <Button key="close" autoFocus onPress={onClose}>
            Close
          </Button>
        )
      }
    >
      <ImportSummary report={job.report} plan={preview} />
    </Dialog>
  );
}
