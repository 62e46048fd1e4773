import { Lock } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { SignOutReach } from '../../shared/osm/bridge';
import { isUnencrypted, nameOfSite, normaliseSite, OSM_URL, realmOf } from '../../shared/osm/site';
import { ask } from '../bridge';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { TextField } from '../ui/TextField';
import { useAttempt } from '../ui/use-attempt';
import { RegistrationSteps, RegistrationTrouble } from './Registration';
import './osm.css';

const NOT_REVOKED =
  'You are signed out here, but the site could not be told, so your other computers are not. To sign them out, revoke Cairn under “OAuth 2 authorizations” in your settings there.';

export function AccountDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { osm } = useApp();
  const state = useValue(osm.state$);
  const { account, isLocked } = state;
  const [typed, setTyped] = useState<{ url?: string; clientId?: string }>({});
  const [isInBrowser, setInBrowser] = useState(false);
  const [help, setHelp] = useState<'steps' | 'trouble' | null>(
    state.clientId || isLocked ? null : 'steps',
  );
  const { attempt, busy, error } = useAttempt();
  useEffect(
    () => (isInBrowser ? () => void ask('osm.cancel', 'signIn') : undefined),
    [isInBrowser],
  );

  const { url, clientId } = { ...state, ...typed };
  const site = normaliseSite(url);
  const isChanged = site !== state.url || clientId.trim() !== state.clientId;
  const save = async (): Promise<void> => {
    if (isChanged) await osm.changing(ask('osm.configure', { url, clientId }));
    setTyped({});
  };
  const signIn = async (): Promise<void> => {
    await save();
    setInBrowser(true);
    setHelp('trouble');
    await osm.changing(ask('osm.signIn')).finally(() => setInBrowser(false));
    setHelp(null);
  };
  const signOut = async (reach: SignOutReach): Promise<void> => {
    if (!(await osm.changing(ask('osm.signOut', reach)))) throw new Error(NOT_REVOKED);
  };

  let standing: ReactNode = clientId.trim()
    ? 'You are not signed in. That is needed only to publish.'
    : 'Without a client id you can still download, and export your work for JOSM to upload.';
  if (isInBrowser) standing = 'Waiting for your answer in the browser…';
  else if (account)
    standing = (
      <>
        Signed in to {nameOfSite(state.url)} as <strong>{account.name}</strong>.
      </>
    );
  let action = (
    <Button isDisabled={busy || !site || !clientId.trim()} onPress={() => attempt(signIn)}>
      Sign in with the browser
    </Button>
  );
  if (isInBrowser) action = <Button onPress={() => setInBrowser(false)}>Stop waiting</Button>;
  else if (account)
    action = (
      <>
        <Button isDisabled={busy} onPress={() => attempt(() => signOut('here'))}>
          Sign out
        </Button>
        <Button isDisabled={busy} onPress={() => attempt(() => signOut('everywhere'))}>
          Sign out everywhere
        </Button>
      </>
    );
  return (
    <Dialog
      title="OpenStreetMap server and sign-in"
      size="medium"
      holdsText={isChanged}
      onClose={onClose}
      footer={
        <>
          {isChanged && <Button onPress={onClose}>Cancel</Button>}
          <Button variant="primary" type="submit" form="osm-server" isDisabled={busy && isChanged}>
            {isChanged ? 'Save' : 'Done'}
          </Button>
        </>
      }
    >
      <form
        id="osm-server"
        className="osm-fields"
        onSubmit={(event) => {
          event.preventDefault();
          if (isChanged) attempt(() => save().then(onClose));
          else onClose();
        }}
      >
        {isLocked && (
          <span className="badge tone-neutral">
            <Lock size={12} aria-hidden />
            Set by your admin
          </span>
        )}
        <TextField
          label="Server address"
          value={url}
          maxLength={2000}
          placeholder={OSM_URL}
          readOnly={isLocked || busy}
          onChange={(value) => setTyped({ ...typed, url: value })}
        />
        {help === 'steps' && <RegistrationSteps site={site ?? state.url} />}
        <div>
          <TextField
            label="Client id"
            value={clientId}
            maxLength={500}
            readOnly={isLocked || busy}
            onChange={(value) => setTyped({ ...typed, clientId: value })}
          />
          {isLocked && !clientId && (
            <p className="field-hint">To sign in, ask your admin to set one.</p>
          )}
          {!isLocked && !account && !busy && help !== 'steps' && (
            <p className="field-hint">
              <Button variant="quiet" onPress={() => setHelp('steps')}>
                How to get a client id
              </Button>
            </p>
          )}
        </div>
      </form>
      {site && isUnencrypted(site) && (
        <Notice tone="warning">
          This address is plain http, so others on the network can read your sign-in. Use https.
        </Notice>
      )}
      {site && realmOf(site) !== realmOf(state.url) && (
        <Notice tone="neutral">
          That server has notes of its own. Those from {nameOfSite(state.url)} stay here, but cannot
          be answered there.
        </Notice>
      )}
      <div className="osm-account">
        <p role="status" aria-label="Sign-in">
          {standing}
          {account && isChanged && ' Saving signs you out here.'}
        </p>
        {action}
      </div>
      {account && (
        <p className="field-hint osm-reach">
          The site gives all your computers one token. “Sign out” removes it from this one. “Sign
          out everywhere” ends it for all: choose that if one is lost.
        </p>
      )}
      {error && <Notice tone="danger">{error}</Notice>}
      {help === 'trouble' && <RegistrationTrouble site={state.url} />}
      {account && !account.isSealed && (
        <Notice tone="neutral">
          This computer has no keychain, so the token is in a file that only your user can read.
        </Notice>
      )}
    </Dialog>
  );
}
