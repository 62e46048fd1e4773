import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import type { ImportJob } from '../../shared/exchange/bridge';
import type { Candidate, ImportOptions } from '../../shared/exchange/options';
import { plural } from '../../shared/notes/text';
import { ask, importedParts, listen } from '../bridge';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { Progress } from '../ui/Progress';
import { Candidates } from './Candidates';
import { planImport } from './import-plan';
import { ImportSettings, type Known } from './ImportSettings';
import { ImportSummary } from './ImportSummary';
import { PointsMap, positionsIn, prepareLand } from './PointsMap';
import { useParts } from './use-parts';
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
  const close = (keep: boolean): void => {
    setClosedJob(job.job);
    void ask('import.close', { job: job.job, keep });
  };
  return <JobDialog key={job.job} job={job} onEnd={close} />;
}

/** What the readings so far have shown of the file, so that the settings hold still during the next. */
function useKnown(job: ImportJob): Known {
  const [known, setKnown] = useState<Known & { job?: ImportJob }>({ needs: [], shapes: 0 });
  if (job.phase === 'reading' || known.job === job) return known;
  const need = job.phase === 'ready' ? job.report.crs && 'crs' : job.need;
  const found = job.phase === 'ready' ? job.report : { ...known, table: job.table ?? known.table };
  const next = {
    job,
    table: found.table,
    layers: (job.phase === 'ready' ? job.report : job).layers ?? known.layers,
    album: found.album,
    shapes: found.shapes,
    needs: need ? [...known.needs, need] : known.needs,
  };
  setKnown(next);
  return next;
}

function JobDialog({ job, onEnd }: { job: ImportJob; onEnd: (keep: boolean) => void }): ReactNode {
  const onClose = (): void => {
    onEnd(false);
  };
  const { store, osm, membership, editor, toasts, frame$ } = useApp();
  const [options, setOptions] = useState<ImportOptions>({});
  const [chosen, setChosen] = useState<{ label: string; undo: ImportOptions } | null>(null);
  const [unusable, setUnusable] = useState({ tags: false, clock: false });
  // Main's answer to new options is a moment away, and until then the old reading must not be imported.
  const [wantedReading, setWantedReading] = useState(job.reading);
  useEffect(() => void prepareLand(), []);
  const known = useKnown(job);
  const { fetched, advance } = useParts(job);
  const isCurrent = job.reading >= wantedReading;
  const file = typeof fetched === 'string' || !isCurrent ? undefined : fetched;
  const preview = useMemo(
    () => file && planImport(file, osm.published.find, membership.actor),
    [file, osm, membership],
  );
  const groups = useMemo(() => (file ? [positionsIn(file)] : []), [file]);
  const candidates = job.phase === 'failed' && isCurrent ? job.candidates : undefined;
  const title = `Import ${job.fileName}`;

  let failure = job.phase === 'failed' && isCurrent ? job.message : undefined;
  if (typeof fetched === 'string' && job.phase !== 'failed') failure = fetched;
  const isHopeless =
    failure !== undefined &&
    job.reading === 1 &&
    known.needs.length === 0 &&
    !known.table &&
    !known.layers;
  if (isHopeless || membership.actor.role === 'viewer')
    return (
      <Dialog
        key="refused"
        title={title}
        onClose={onClose}
        footer={
          <Button autoFocus onPress={onClose}>
            Close
          </Button>
        }
      >
        <Notice tone="danger">{failure ?? VIEWER_REASON}</Notice>
        <p className="muted">Nothing was imported.</p>
      </Dialog>
    );

  const configure = (patch: ImportOptions): void => {
    const next = { ...options, ...patch };
    setOptions(next);
    setWantedReading(wantedReading + 1);
    toasts.reportFailure(ask('import.configure', { job: job.job, options: next }));
  };
  const choose = ({ label, options: answer }: Candidate): void => {
    const keys = ['columns', ...Object.keys(answer)] as (keyof ImportOptions)[];
    const undo = Object.fromEntries(keys.map((key) => [key, options[key]]));
    // Going back undoes every answer, since a later question follows from the first.
    setChosen({ label, undo: { ...undo, ...chosen?.undo } });
    configure({ ...answer, columns: { ...options.columns, ...answer.columns } });
  };
  const changeTrack = async (wish: 'choose' | 'forget'): Promise<void> => {
    if (await ask('import.track', { job: job.job, wish })) configure({});
  };
  const commit = (): void => {
    if (!file) return;
    // A sync may have brought some of these notes while the dialog was open.
    const { edits, parts } = planImport(file, osm.published.find, membership.actor);
    const isAsRead =
      parts.length === file.length && file.every(({ json }, at) => json === parts[at]);
    if (isAsRead) importedParts.set(parts, job.job);
    onEnd(isAsRead);
    editor.commit(title, edits, {
      parts,
      ahead: advance.claim(parts),
      announce: `Imported ${plural(edits.length, 'note')}.`,
    });
    frame$.next(
      edits
        .map(({ note, steps }) => steps[0]?.create ?? store.view.get(note))
        .filter((place) => place !== undefined),
    );
  };
  const canImport =
    preview !== undefined && preview.edits.length > 0 && !unusable.tags && !unusable.clock;
  return (
    <Dialog
      title={title}
      size="wide"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button
            key={String(canImport && job.reading === 1)}
            variant="primary"
            autoFocus={
              canImport && job.reading === 1 && !document.activeElement?.matches('.field, .select')
            }
            isDisabled={!canImport}
            onPress={commit}
          >
            Import
          </Button>
        </>
      }
    >
      <div className="import">
        <div className="import-findings">
          {chosen && (
            <p className="import-chosen">
              <span className="user-text">Your choice: {chosen.label}.</span>
              <Button
                onPress={() => {
                  setChosen(null);
                  configure(chosen.undo);
                }}
              >
                Choose again
              </Button>
            </p>
          )}
          {failure && (
            <Notice tone={job.phase === 'failed' && job.need ? 'warning' : 'danger'}>
              {failure}
            </Notice>
          )}
          {candidates && candidates.length > 0 && (
            <Candidates candidates={candidates} onChoose={choose} />
          )}
          {job.phase === 'ready' && file && preview && (
            <>
              <PointsMap groups={groups} subject="the notes" />
              <ImportSummary
                report={job.report}
                plan={preview}
                takesShapes={options.shapes === true}
              />
            </>
          )}
          {!failure && !preview && (
            <div className="import-reading">
              <p className="muted">Reading {job.fileName}…</p>
              <Progress label="Reading" fraction={job.phase === 'reading' ? job.fraction : 1} />
            </div>
          )}
        </div>
        <ImportSettings
          known={known}
          options={options}
          need={job.phase === 'failed' ? job.need : undefined}
          onChange={configure}
          hasFailed={failure !== undefined}
          onTrack={(wish) => {
            toasts.reportFailure(changeTrack(wish));
          }}
          onTyping={(field, isUnusable) => {
            setUnusable({ ...unusable, [field]: isUnusable });
          }}
        />
      </div>
    </Dialog>
  );
}
