import { Check, Copy } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  applicationsPage,
  PERMISSIONS,
  REDIRECT_ADDRESS,
  registrationPage,
} from '../../shared/osm/application';
import { nameOfSite } from '../../shared/osm/site';
import { ask } from '../bridge';
import { useApp } from '../shell/context';
import { IconButton } from '../ui/Button';
import { Notice } from '../ui/Notice';
import { WebLink } from './WebLink';

const permissions = (
  <>
    <strong>{PERMISSIONS.read_prefs}</strong> and <strong>{PERMISSIONS.write_notes}</strong>
  </>
);

/** How to get a client id, in the order and the words of the site's form. */
export function RegistrationSteps({ site }: { site: string }): ReactNode {
  return (
    <section className="osm-steps" aria-label="Registering Cairn">
      <p>To publish, you need a client id. Use your team’s, or get your own:</p>
      <ol>
        <li>
          <WebLink url={registrationPage(site)}>Register an application</WebLink> on{' '}
          {nameOfSite(site)}, and name it Cairn.
        </li>
        <li>
          Under <strong>Redirect URIs</strong>, paste <RedirectAddress />
        </li>
        <li>
          Untick <strong>Confidential application?</strong>
        </li>
        <li>Tick {permissions}.</li>
        <li>
          Press <strong>Register</strong>, and paste the <strong>Client ID</strong> below, not the
          secret.
        </li>
      </ol>
    </section>
  );
}

/** The site shows these errors on a page of its own and never comes back, so Cairn cannot tell which it was. */
export function RegistrationTrouble({ site }: { site: string }): ReactNode {
  return (
    <Notice tone="neutral">
      <p>
        If the site shows an error, mend{' '}
        <WebLink url={applicationsPage(site)}>the application</WebLink>, or ask whoever registered
        it. Then sign in again.
      </p>
      <dl className="osm-trouble">
        <dt>“scope is invalid”</dt>
        <dd>Tick {permissions}.</dd>
        <dt>“redirect uri”</dt>
        <dd>
          It must be <RedirectAddress />
        </dd>
        <dt>“unknown client”</dt>
        <dd>Copy the Client ID again, from this server.</dd>
      </dl>
    </Notice>
  );
}

function RedirectAddress(): ReactNode {
  const { toasts } = useApp();
  const [isCopied, setCopied] = useState(false);
  const copy = (): Promise<void> =>
    ask('clipboard.writeText', { text: REDIRECT_ADDRESS }).then(() => setCopied(true));
  return (
    <span className="osm-address">
      <code className="user-text">{REDIRECT_ADDRESS}</code>
      <IconButton
        small
        icon={isCopied ? Check : Copy}
        label={isCopied ? 'Copied' : 'Copy the redirect address'}
        onPress={() => toasts.reportFailure(copy())}
      />
    </span>
  );
}
