import { CircleCheck, RefreshCw, TriangleAlert } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { catchError, defer, map, of, startWith, switchMap, type Observable } from 'rxjs';
import { messageOf, plural } from '../../shared/notes/text';
import { ask } from '../bridge';
import { runCommand } from '../commands/handlers';
import { useApp, useReading, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import {
  CHECKING,
  checkDisk,
  checkMap,
  checkNotes,
  checkPhotos,
  wanting,
  type Check,
} from './checks';
import './field.css';

const LOOKS = {
  ready: { icon: CircleCheck, tone: 'good', name: 'Ready' },
  wanting: { icon: TriangleAlert, tone: 'warning', name: 'Needs attention' },
  busy: { icon: RefreshCw, tone: 'accent', name: 'In progress' },
} as const;

const checking = <T,>(look: () => Promise<T>, judge: (found: T) => Check): Observable<Check> =>
  defer(look).pipe(
    map(judge),
    catchError((error: unknown) => of(wanting(messageOf(error)))),
  );

function useCheck(watch: () => Observable<Check>): Check {
  const [check$] = useState(watch);
  const [check, setCheck] = useState(CHECKING);
  useEffect(() => {
    const subscription = check$.subscribe(setCheck);
    return () => {
      subscription.unsubscribe();
    };
  }, [check$]);
  return check;
}

export function ReadyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const app = useApp();
  const { sync, store, maps, photos, viewport$ } = app;
  useEffect(() => {
    if (app.membership.team$.value) runCommand(app, 'syncNow');
  }, [app]);
  const status = useValue(sync.status$);
  const refused = useReading(store.outbox.headers$, () => store.outbox.held.length);
  const templates = useValue(app.templates.holdUp$);
  const photoStatus = useValue(photos.status$);
  const hasTeam = status.kind !== 'no-team';
  const checks = {
    notes: checkNotes(status, store.outbox.waiting.length, { changes: refused, templates }),
    map: useCheck(() =>
      maps.changed$.pipe(
        startWith(undefined),
        switchMap(() => checking(() => maps.coverage(viewport$.value), checkMap)),
      ),
    ),
    photos: checkPhotos(photoStatus, hasTeam),
    disk: useCheck(() =>
      checking(
        () => Promise.all([ask('app.freeDisk'), ask('maps.freeDisk')]),
        (free) => checkDisk(...free),
      ),
    ),
  };
  const all = Object.values(checks);
  const open = all.filter(({ state }) => state === 'wanting').length;
  let verdict = all.some(({ state }) => state === 'busy') ? 'Checking…' : 'You are ready to leave.';
  if (open > 0)
    verdict = `${plural(open, 'thing needs', 'things need')} attention before you leave.`;
  const command = (id: 'waiting' | 'syncNow' | 'maps', label: string): ReactNode => (
    <Button
      onPress={() => {
        runCommand(app, id);
      }}
    >
      {label}
    </Button>
  );
  return (
    <Dialog title="Ready to leave?" size="medium" onClose={onClose}>
      <p className="muted" role="status" aria-label="Readiness">
        {verdict}
      </p>
      <ul className="readiness">
        <Row title="Notes" check={checks.notes}>
          {refused > 0 ? command('waiting', 'Review…') : command('syncNow', 'Sync now')}
        </Row>
        <Row title="Map" check={checks.map}>
          {command('maps', 'Maps…')}
        </Row>
        <Row title="Photos" check={checks.photos}>
          {hasTeam && photoStatus.missing > photoStatus.awaited && !photoStatus.downloadsAll && (
            <Button
              onPress={() => {
                photos.setDownloadsAll(true);
              }}
            >
              Download all
            </Button>
          )}
        </Row>
        <Row title="Disk" check={checks.disk} />
      </ul>
    </Dialog>
  );
}

interface RowProps {
  title: string;
  check: Check;
  /** The way out, shown when it is wanting. */
  children?: ReactNode;
}

function Row({ title, check, children }: RowProps): ReactNode {
  const { icon: Icon, tone, name } = LOOKS[check.state];
  return (
    <li className={`tone-${tone}`} aria-label={title}>
      <Icon size={20} role="img" aria-label={name} />
      <div>
        <strong>{title}</strong>
        <p className="muted user-text">{check.words}</p>
      </div>
      {check.state === 'wanting' && children}
    </li>
  );
}
