import type { ReactNode } from 'react';
import type { PolicyFile } from '../../shared/admin/bridge';
import { formatTagText } from '../../shared/bulk/tag-text';
import { isUnencrypted, OSM_URL } from '../../shared/osm/site';
import { ask } from '../bridge';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { describeUpdate, whileBroken } from './describe';
import { LockBadge } from './LockBadge';
import './admin.css';

const ORIGINS: Record<PolicyFile['origin'], string> = {
  machine: 'Set for this computer, in',
  installer: 'Set by the installer, in',
  variable: 'Set by CAIRN_POLICY, in',
};

interface RowProps {
  name: string;
  /** Warned of if it is plain http. */
  address?: string;
  aside: ReactNode;
  children: ReactNode;
}

const Row = ({ name, address, aside, children }: RowProps): ReactNode => (
  <tr>
    <th scope="row">{name}</th>
    <td>
      {children}
      {address && isUnencrypted(address) && (
        <p className="field-hint tone-warning">Plain http: others on the network can read it.</p>
      )}
    </td>
    <td>{aside}</td>
  </tr>
);

function Setting({
  rule,
  children,
  ...row
}: Omit<RowProps, 'aside'> & { rule?: { locked: boolean } }): ReactNode {
  const badge = rule?.locked ? (
    <LockBadge>Locked</LockBadge>
  ) : (
    <span className="badge tone-accent">Preset</span>
  );
  return (
    <Row {...row} aside={rule && badge}>
      {rule ? children : <span className="muted">Up to you</span>}
    </Row>
  );
}

function UpdateRow(): ReactNode {
  const { admin, managed, version } = useApp();
  const state = useValue(admin.update$);
  const { attempt, busy } = useAttempt();
  const origin = managed.updates?.origin;
  const check = (
    <Button isPending={busy} onPress={() => attempt(() => ask('updates.check'))}>
      Check now
    </Button>
  );
  return (
    <Row name="Update checks" address={origin} aside={origin && check}>
      {origin ?? <span className="muted">Off</span>}
      {origin && (
        <p className="muted" role="status">
          {describeUpdate(busy ? null : state, version)}
        </p>
      )}
    </Row>
  );
}

/** All that the policy presets and locks, in one place. */
export function ManagedDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { managed } = useApp();
  const { file, fault, server, maps, openstreetmap: osm, defaultTags } = managed;
  return (
    <Dialog
      title="Managed settings"
      size="medium"
      onClose={onClose}
      footer={
        <Button autoFocus onPress={onClose}>
          Close
        </Button>
      }
    >
      {file ? (
        <p className="managed-file">
          {ORIGINS[file.origin]} <code>{file.path}</code>. You can change a preset, but only your
          admin can change what is locked.
        </p>
      ) : (
        <p>No admin has set a policy on this computer.</p>
      )}
      {fault && (
        <Notice tone="warning">
          <strong>The file is broken.</strong> {fault} {whileBroken(managed)} Cairn reads it again
          when it starts.
        </Notice>
      )}
      <table className="managed" aria-label="Settings">
        <tbody>
          <Setting name="Team server" rule={server} address={server?.url}>
            {server?.url ?? 'No new team can be joined'}
          </Setting>
          <Setting name="Online maps" rule={maps}>
            {maps?.names.join('\n') || 'None'}
          </Setting>
          <Setting name="OpenStreetMap" rule={osm} address={osm?.url}>
            {osm?.url ?? OSM_URL}
            {osm?.clientId && <p className="muted">Client id: {osm.clientId}</p>}
          </Setting>
          <Setting name="Default tags" rule={defaultTags}>
            {formatTagText(defaultTags?.tags ?? []) || 'None'}
          </Setting>
          <UpdateRow />
        </tbody>
      </table>
    </Dialog>
  );
}
