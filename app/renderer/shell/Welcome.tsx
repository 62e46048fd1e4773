import { Download, Globe, MapPinPlus, Users, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { CommandId } from '../../shared/desktop/commands';
import { runCommand } from '../commands/handlers';
import { Logo } from '../ui/Logo';
import { useApp, useValue } from './context';
import { Panes } from './Panes';

/** Stands in for the panes while there are no notes. */
export function Welcome(): ReactNode {
  const { membership, sync, osm } = useApp();
  const team = useValue(membership.team$);
  const status = useValue(sync.status$);
  if (useValue(osm.isChoosingArea$)) return <Panes />;
  let lead =
    'Map notes with tags, saved on this computer as you type. No account or network needed.';
  if (team)
    lead =
      status.kind === 'up-to-date'
        ? 'Your team has no notes yet. Add the first.'
        : 'Your team’s notes will appear here as soon as they arrive.';
  return (
    <section className="welcome" aria-labelledby="welcome-title">
      <Logo size={64} />
      <h2 id="welcome-title">Welcome to Cairn</h2>
      <p>{lead}</p>
      <div className="welcome-choices">
        <Choice command="import" icon={Download} title="Import a file">
          Choose or drop OSM notes, GPX, KML, GeoJSON, a spreadsheet or photos.
        </Choice>
        <Choice command="placeNote" icon={MapPinPlus} title="Make a new note">
          Click a place on the map, or type its coordinates.
        </Choice>
        <Choice command="osmDownload" icon={Globe} title="Get OSM notes">
          Take the public notes of your area into the field.
        </Choice>
        {!team && (
          <Choice command="team" icon={Users} title="Join a team">
            Paste the invite from your admin to sync with others.
          </Choice>
        )}
      </div>
    </section>
  );
}

interface ChoiceProps {
  command: CommandId;
  icon: LucideIcon;
  title: string;
  children: ReactNode;
}

function Choice({ command, icon: Icon, title, children }: ChoiceProps): ReactNode {
  const app = useApp();
  return (
    <Button
      className="welcome-choice"
      onPress={() => {
        runCommand(app, command);
      }}
    >
      <Icon size={22} aria-hidden />
      <strong>{title}</strong>
      <span>{children}</span>
    </Button>
  );
}
