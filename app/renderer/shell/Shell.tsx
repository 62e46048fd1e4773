import { lazy, Suspense, useEffect, type ReactNode } from 'react';
import { Group, Panel, Separator, usePanelRef } from 'react-resizable-panels';
import { installCommands } from '../commands/install';
import { ShortcutSheet } from '../commands/ShortcutSheet';
import { ConflictsDialog } from '../conflicts/ConflictsDialog';
import { DropZone } from '../files/DropZone';
import { ExportDialog } from '../files/ExportDialog';
import { ImportDialog } from '../files/ImportDialog';
import { ListPane } from '../list/ListPane';
import { CoordinatesDialog } from '../note/CoordinatesDialog';
import { NotePanel } from '../note/NotePanel';
import { BackupsDialog } from '../recovery/BackupsDialog';
import { ServerChangedDialog } from '../team/ServerChangedDialog';
import { TeamDialog } from '../team/TeamDialog';
import { WaitingDialog } from '../waiting/WaitingDialog';
import type { DialogName } from './app';
import { Banners } from './Banners';
import { useApp, useReading, useValue } from './context';
import { ToastRegion } from './ToastRegion';
import { TopBar } from './TopBar';
import { Welcome } from './Welcome';
import './shell.css';

// The map's code is the largest part by far, and the list should not wait for it.
const MapPane = lazy(() => import('../map/MapPane'));

const DIALOGS: Record<DialogName, (props: { onClose: () => void }) => ReactNode> = {
  export: ExportDialog,
  team: TeamDialog,
  shortcuts: ShortcutSheet,
  coordinates: CoordinatesDialog,
  backups: BackupsDialog,
  conflicts: ConflictsDialog,
  waiting: WaitingDialog,
  'server-changed': ServerChangedDialog,
};

export function Shell(): ReactNode {
  const app = useApp();
  const { results, dialog$, mapTool$ } = app;
  useEffect(() => installCommands(app), [app]);
  const isEmpty = useReading(results.result$, () => results.result$.value.total === 0);
  const isPlacing = useValue(mapTool$) === 'place';
  const dialog = useValue(dialog$);
  const OpenDialog = dialog && DIALOGS[dialog];
  return (
    <div className="shell">
      <TopBar />
      <Banners />
      <main>{isEmpty && !isPlacing ? <Welcome /> : <Panes />}</main>
      {OpenDialog && (
        <OpenDialog
          onClose={() => {
            dialog$.next(null);
          }}
        />
      )}
      <ImportDialog />
      <DropZone />
      <ToastRegion />
    </div>
  );
}

function Panes(): ReactNode {
  const { workspace } = useApp();
  const list = usePanelRef();
  const panel = usePanelRef();
  const remember = (): void => {
    const [listWidth, panelWidth] = [list, panel].map((pane) =>
      Math.round(pane.current?.getSize().inPixels ?? 0),
    );
    if (listWidth && panelWidth) workspace.update({ listWidth, panelWidth });
  };
  const side = { groupResizeBehavior: 'preserve-pixel-size' } as const;
  return (
    <Group onLayoutChanged={() => requestAnimationFrame(remember)}>
      <Panel
        {...side}
        id="list"
        panelRef={list}
        defaultSize={workspace.state.listWidth}
        minSize={260}
      >
        <ListPane />
      </Panel>
      <Separator className="divider" aria-label="Resize the list" />
      <Panel id="map" minSize={200}>
        <Suspense fallback={<div className="map-placeholder" />}>
          <MapPane />
        </Suspense>
      </Panel>
      <Separator className="divider" aria-label="Resize the note panel" />
      <Panel
        {...side}
        id="note"
        panelRef={panel}
        defaultSize={workspace.state.panelWidth}
        minSize={320}
      >
        <NotePanel />
      </Panel>
    </Group>
  );
}
