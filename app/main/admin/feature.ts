import { app, dialog } from 'electron';
import { z } from 'zod';
import type { ADMIN_REQUESTS, AdminStart, UpdateState } from '../../shared/admin/bridge';
import { formatTrace } from '../../shared/admin/trace';
import { describeFailure } from '../failure';
import type { Feature, Host } from '../feature';
import { webFetch } from '../network/web';
import { DefaultTags } from './default-tags';
import { saveDiagnostics } from './diagnostics';
import { toManaged, type LoadedPolicy } from './policy-file';
import { Updates } from './updates';

interface AdminFeature extends Feature<typeof ADMIN_REQUESTS> {
  forPage(): AdminStart;
  /** For when no page could start, which is when they are needed most. */
  saveDiagnosticsAlone(): void;
}

export function startAdmin(host: Host, loaded: LoadedPolicy): AdminFeature {
  const { profile, policy, log, emit } = host;
  const defaults = new DefaultTags(profile, policy.defaultTags);
  const onChange = (state: UpdateState): void => {
    log.write('updates', state.kind === 'failed' ? state.reason : state.kind);
    emit('updates.state', state);
  };
  const updates =
    policy.updates &&
    new Updates({
      feed: policy.updates.feed,
      version: app.getVersion(),
      fetch: webFetch,
      dismissed: profile.settings('dismissed-update', z.string()),
      onChange,
    });

  return {
    forPage: () => ({ managed: toManaged(loaded), defaultTags: defaults.tags }),
    saveDiagnosticsAlone(): void {
      saveDiagnostics(host, loaded).catch((error: unknown) =>
        dialog.showErrorBox('The diagnostics were not saved.', describeFailure(error)),
      );
    },
    pageReady(): void {
      if (updates?.state) emit('updates.state', updates.state);
      else void updates?.check();
    },
    handlers: {
      'defaultTags.set': (tags) => defaults.set(tags),
      'log.error': (trace) => log.write('page', formatTrace(trace)),
      'log.sync': ({ state, waiting }) => log.write('sync', `${state}, ${waiting} waiting`),
      'diagnostics.save': (facts) => saveDiagnostics(host, loaded, facts),
      'updates.check': async () => updates?.check(),
      'updates.dismiss': async () => updates?.dismiss(),
    },
  };
}
