import { lazy, Suspense, useEffect, useState, type ReactNode } from 'react';
import { Group, Panel, Separator, type PanelProps } from 'react-resizable-panels';
import { ListPane } from '../list/ListPane';
import { NotePanel } from '../note/NotePanel';
import { isReceiving } from '../sync/status';
import { TablePane } from '../table/TablePane';
import { useApp, useReading, useValue, useWorkspace } from './context';

// The map's code is the largest part by far, and the list should not wait for it.
const MapPane = lazy(() => import('../map/MapPane'));

/** Starting the map holds the page, so it lets a first import be saved, or a first pull end, before it. */
function MapWhenCalm(): ReactNode {
  const { store, sync, mapTool$ } = useApp();
  const isSaving = useValue(store.outbox.saveState$).kind === 'saving';
  const isPulling = useReading(sync.status$, () => isReceiving(sync.status$.value));
  const isWanted = useValue(mapTool$) !== 'select';
  const [hasStarted, setStarted] = useState(false);
  const mayStart = isWanted || !(isSaving || isPulling);
  useEffect(() => {
    if (!mayStart) return undefined;
    const frame = requestAnimationFrame(() =>
      setTimeout(() => {
        setStarted(true);
      }),
    );
    return () => {
      cancelAnimationFrame(frame);
    };
  }, [mayStart]);
  const placeholder = (
    <div className="map-placeholder">
      {isPulling && 'The map opens once the notes have arrived.'}
    </div>
  );
  return hasStarted ? (
    <Suspense fallback={placeholder}>
      <MapPane />
    </Suspense>
  ) : (
    placeholder
  );
}

export function Panes(): ReactNode {
  const { workspace } = useApp();
  const showTable = useWorkspace('showTable');
  /** A pane that keeps its size when the window changes, and from one launch to the next. */
  const remembered = (name: 'listWidth' | 'panelWidth' | 'tableHeight'): PanelProps => ({
    id: name,
    groupResizeBehavior: 'preserve-pixel-size',
    defaultSize: workspace.state[name],
    onResize: ({ inPixels }, _, previous) => {
      if (previous && inPixels > 0) workspace.update({ [name]: Math.round(inPixels) });
    },
  });
  return (
    <Group>
      <Panel id="work" minSize={460}>
        <Group orientation="vertical">
          <Panel id="browse" minSize={140}>
            <Group>
              <Panel {...remembered('listWidth')} minSize={260}>
                <ListPane />
              </Panel>
              <Separator className="divider" aria-label="Resize the list" />
              <Panel id="map" minSize={200}>
                <MapWhenCalm />
              </Panel>
            </Group>
          </Panel>
          {showTable && (
            <Separator className="divider divider-across" aria-label="Resize the table" />
          )}
          {showTable && (
            <Panel {...remembered('tableHeight')} minSize={160}>
              <TablePane />
            </Panel>
          )}
        </Group>
      </Panel>
      <Separator className="divider" aria-label="Resize the note panel" />
      <Panel {...remembered('panelWidth')} minSize={320}>
        <NotePanel />
      </Panel>
    </Group>
  );
}
