import { RefreshCw } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button as AriaButton, Dialog, DialogTrigger, Popover } from 'react-aria-components';
import type { DialogName } from '../shell/dialogs';
import { useApp, useReading, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Progress } from '../ui/Progress';
import { describeStatus } from './describe-status';
import { withPhotos } from './describe-photos';
import { TeamFacts } from './TeamFacts';
import './team.css';

export function SyncIndicator(): ReactNode {
  const { sync, store, membership, photos, templates, dialog$ } = useApp();
  const [isOpen, setOpen] = useState(false);
  const team = useValue(membership.team$);
  const waiting = useReading(store.outbox.headers$, () => store.outbox.waiting.length);
  const held = useReading(store.outbox.headers$, () => store.outbox.held.length);
  const refused = { changes: held, templates: useValue(templates.holdUp$) };
  const status = useValue(sync.status$);
  const photoStatus = useValue(photos.status$);
  const {
    summary,
    detail,
    tone,
    icon: Icon,
    progress,
  } = withPhotos(describeStatus(status, waiting, refused), status, photoStatus);
  const open = (dialog: DialogName) => (): void => {
    setOpen(false);
    dialog$.next(dialog);
  };
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      <span className="sync-indicator" role="status" aria-label="Sync status">
        <AriaButton className={`badge tone-${tone}`}>
          <Icon size={14} className={Icon === RefreshCw ? 'spinning' : undefined} aria-hidden />
          {summary}
        </AriaButton>
      </span>
      <Popover className="popover" placement="bottom end" offset={6}>
        <Dialog className="sync-details" aria-label="Sync details">
          <div>
            <strong>{summary}</strong>
            <p className="muted user-text">{detail}</p>
          </div>
          {progress && <Progress label="Sync progress" fraction={progress.done / progress.total} />}
          {team && <TeamFacts team={team} />}
          <div className="sync-actions">
            {team && (
              <Button
                onPress={() => {
                  sync.syncNow();
                  photos.retry();
                }}
              >
                Sync now
              </Button>
            )}
            {team && waiting + held > 0 && (
              <Button onPress={open('waiting')}>Waiting changes…</Button>
            )}
            {team && photoStatus.total > 0 && <Button onPress={open('photo-sync')}>Photos…</Button>}
            <Button variant={team ? 'plain' : 'primary'} onPress={open('team')}>
              {team ? 'Team…' : 'Join a team…'}
            </Button>
          </div>
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
