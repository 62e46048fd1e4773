import { useEffect, type ReactNode } from 'react';
import { BulkDialog } from '../bulk/BulkDialog';
import { installCommands } from '../commands/install';
import { DropZone } from '../files/DropZone';
import { ImportDialog } from '../files/ImportDialog';
import { Banners } from './Banners';
import { useApp, useValue } from './context';
import { DIALOGS } from './dialogs';
import { Panes } from './Panes';
import { ToastRegion } from './ToastRegion';
import { TopBar } from './TopBar';
import { useWelcome } from './use-welcome';
import { Welcome } from './Welcome';
import './shell.css';

export function Shell(): ReactNode {
  const app = useApp();
  const { dialog$ } = app;
  useEffect(() => installCommands(app), [app]);
  const isWelcoming = useWelcome();
  const dialog = useValue(dialog$);
  const bulk = useValue(app.bulk$);
  const OpenDialog = dialog && DIALOGS[dialog];
  return (
    <div className="shell">
      <TopBar />
      <Banners />
      <main>{isWelcoming ? <Welcome /> : <Panes />}</main>
      {OpenDialog && (
        <OpenDialog
          onClose={() => {
            dialog$.next(null);
          }}
        />
      )}
      {bulk && (
        <BulkDialog
          request={bulk}
          onClose={() => {
            app.bulk$.next(null);
          }}
        />
      )}
      <ImportDialog />
      <DropZone />
      <ToastRegion />
    </div>
  );
}
