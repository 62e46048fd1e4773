import { useDeferredValue, useEffect, type ReactNode } from 'react';
import { BulkDialog } from '../bulk/BulkDialog';
import { installCommands } from '../commands/install';
import { DropZone } from '../files/DropZone';
import { ImportDialog } from '../files/ImportDialog';
import { isReceiving } from '../sync/status';
import { Banners } from './Banners';
import { useApp, useReading, useValue } from './context';
import { DIALOGS } from './dialogs';
import { Panes } from './Panes';
import { ToastRegion } from './ToastRegion';
import { TopBar } from './TopBar';
import { Welcome } from './Welcome';
import './shell.css';

export function Shell(): ReactNode {
  const app = useApp();
  const { results, dialog$, mapTool$ } = app;
  useEffect(() => installCommands(app), [app]);
  const isEmpty = useReading(results.result$, () => results.result$.value.total === 0);
  // A new member's map should open on the team's notes, not on the whole world.
  useEffect(() => {
    if (!isEmpty) return undefined;
    return () => {
      if (!app.frame$.value && !app.selection.active) app.frame$.next(results.notes);
    };
  }, [app, results, isEmpty]);
  // When the first notes come by sync, the panes are drawn in slices so as not to hold the window.
  const wasEmpty = useDeferredValue(isEmpty);
  const isWelcoming = isEmpty || (wasEmpty && isReceiving(app.sync.status$.value));
  const isPlacing = useValue(mapTool$) === 'place';
  const dialog = useValue(dialog$);
  const bulk = useValue(app.bulk$);
  const OpenDialog = dialog && DIALOGS[dialog];
  return (
    <div className="shell">
      <TopBar />
      <Banners />
      <main>{isWelcoming && !isPlacing ? <Welcome /> : <Panes />}</main>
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
