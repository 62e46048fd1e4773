import type { ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { AdminBanners } from '../admin/AdminBanners';
import { RecoveryBanner } from '../recovery/RecoveryBanner';
import { Banner } from './Banner';
import { useApp, useValue } from './context';

/** What must not be missed, and stays until it is dealt with. */
export function Banners(): ReactNode {
  const { saving, sync, dialog$ } = useApp();
  const saveState = useValue(saving.state$);
  const status = useValue(sync.status$);
  return (
    <>
      {saveState.kind === 'failed' && (
        <Banner tone="danger" action="Try again" onPress={() => void saving.save()}>
          <strong>{plural(saveState.unsaved, 'change')} not saved.</strong> {saveState.reason} Keep
          Cairn open: it saves everything as soon as it can.
        </Banner>
      )}
      {status.kind === 'diverged' && (
        <Banner
          tone="warning"
          action="Review…"
          onPress={() => {
            dialog$.next('server-changed');
          }}
        >
          <strong>Sync is paused.</strong> {status.cause.reason} It lacks work that is safe on this
          computer.
        </Banner>
      )}
      {status.kind === 'stuck' && status.problem.kind === 'signed-out' && (
        <Banner
          tone="warning"
          action="Use a new invite…"
          onPress={() => {
            dialog$.next('team');
          }}
        >
          <strong>Sync has stopped.</strong> {status.problem.reason}
        </Banner>
      )}
      <RecoveryBanner />
      <AdminBanners />
    </>
  );
}
