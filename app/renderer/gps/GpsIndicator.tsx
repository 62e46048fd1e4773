import { Locate, LocateFixed, LocateOff, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button as AriaButton, Dialog, DialogTrigger, Popover } from 'react-aria-components';
import type { CommandId } from '../../shared/desktop/commands';
import { nameOfSource } from '../../shared/gps/words';
import { ask } from '../bridge';
import { isAvailable, runCommand } from '../commands/handlers';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { FixFacts } from './FixFacts';
import { judge } from './reading';
import { ReplaySpeed } from './ReplaySpeed';
import './gps.css';

const ICONS = { neutral: Locate, good: LocateFixed, accent: Play, warning: LocateOff };

export function GpsIndicator(): ReactNode {
  const { gps } = useApp();
  const [isOpen, setOpen] = useState(false);
  const { summary, tone } = judge(useValue(gps.reading$));
  const Icon = ICONS[tone];
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={setOpen}>
      {/* It changes every second, which a screen reader must not read out. */}
      <span className="gps-indicator" role="status" aria-live="off" aria-label="GPS status">
        <AriaButton className={`badge tone-${tone}`}>
          <Icon size={14} aria-hidden />
          {summary}
        </AriaButton>
      </span>
      <Popover className="popover" placement="bottom end" offset={6}>
        <Dialog className="gps-details" aria-label="GPS details">
          <Details onClose={() => setOpen(false)} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}

function Details({ onClose }: { onClose: () => void }): ReactNode {
  const app = useApp();
  const { gps, toasts, focus } = app;
  const reading = useValue(gps.reading$);
  const isFollowing = useValue(gps.isFollowing$);
  const { source, link } = reading.status;
  const run = (id: CommandId) => (): void => {
    onClose();
    focus.afterDialog(() => runCommand(app, id));
  };
  return (
    <>
      <div className="user-text">
        <strong>{source ? nameOfSource(source) : 'GPS is off'}</strong>
        <p className="muted">{judge(reading).detail}</p>
      </div>
      <FixFacts reading={reading} />
      {source && (
        <div className="gps-row">
          <Checkbox isSelected={isFollowing} onChange={(follows) => gps.follow(follows)}>
            Follow on the map
          </Checkbox>
          {source.kind === 'replay' && link !== 'ended' && <ReplaySpeed />}
        </div>
      )}
      <div className="gps-actions">
        {isAvailable(app, 'newNoteHere') && (
          <Button variant="primary" onPress={run('newNoteHere')}>
            New note here
          </Button>
        )}
        {source?.kind === 'replay' ? (
          <Button onPress={() => toasts.reportFailure(ask('gps.stop'))}>Stop replay</Button>
        ) : (
          <Button variant={source ? 'plain' : 'primary'} onPress={run('gps')}>
            {source ? 'Receiver…' : 'Connect a receiver…'}
          </Button>
        )}
        <Button onPress={run('tracks')}>Tracks…</Button>
      </div>
    </>
  );
}
