import { useState, type ReactNode } from 'react';
import { requiredInstead } from '../../shared/admin/server-lock';
import { ask } from '../bridge';
import { Banner } from '../shell/Banner';
import { useApp, useValue } from '../shell/context';
import { whileBroken } from './describe';

export function AdminBanners(): ReactNode {
  const { admin, managed, membership, dialog$, toasts } = useApp();
  const team = useValue(membership.team$);
  const update = useValue(admin.update$);
  const [isFaultShown, setFaultShown] = useState(true);
  const required = team && requiredInstead(managed.server, team.url);
  const release = update?.kind === 'available' && !update.isDismissed ? update.release : undefined;
  const showDetails = (): void => dialog$.next('managed');
  const showRelease = (url: string | undefined): void => {
    if (url) toasts.reportFailure(ask('app.openLink', { url }));
    else showDetails();
  };
  return (
    <>
      {managed.fault && isFaultShown && (
        <Banner
          tone="warning"
          action="Details…"
          onPress={showDetails}
          onDismiss={() => setFaultShown(false)}
        >
          <strong>Your admin’s policy file is broken.</strong> {managed.fault}{' '}
          {whileBroken(managed)} You can keep working.
        </Banner>
      )}
      {required && (
        <Banner tone="warning" action="Use a new invite…" onPress={() => dialog$.next('team')}>
          <strong>Sync has stopped.</strong> Your admin allows only {required} on this computer.
          Your notes and waiting changes are kept.
        </Banner>
      )}
      {release && (
        <Banner
          tone="accent"
          action={release.url ? 'Open in browser' : 'Details…'}
          onPress={() => showRelease(release.url)}
          onDismiss={() => toasts.reportFailure(ask('updates.dismiss'))}
        >
          <strong>Cairn {release.version} is available.</strong>{' '}
          {release.message ?? 'Your admin says how to get it.'}
        </Banner>
      )}
    </>
  );
}
