import 'maplibre-gl/dist/maplibre-gl.css';
import { MapPinOff } from 'lucide-react';
import { useCallback, useState, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { MapsButton } from '../basemaps/MapsButton';
import { NoMapHint } from '../basemaps/NoMapHint';
import { CommandButton } from '../commands/CommandButton';
import { AreaPrompt } from '../osm/AreaPrompt';
import { useApp, useValue, useWorkspace } from '../shell/context';
import { Button } from '../ui/Button';
import { Empty } from '../ui/Empty';
import { Legend } from './Legend';
import { mountMap } from './mount-map';
import './map.css';

export default function MapPane(): ReactNode {
  const app = useApp();
  const tool = useValue(app.mapTool$);
  const colourBy = useWorkspace('colourBy');
  const [hasFailed, setFailed] = useState(false);
  const [corner] = useState(() =>
    Object.assign(document.createElement('div'), {
      className: 'maplibregl-ctrl maplibregl-ctrl-group',
    }),
  );
  const mount = useCallback(
    (container: HTMLDivElement | null) => {
      try {
        return container ? mountMap(container, corner, app) : undefined;
      } catch (error) {
        console.warn('The map could not start:', error);
        setFailed(true);
        return undefined;
      }
    },
    [app, corner],
  );

  return (
    <div className="map-pane" data-tool={tool}>
      {hasFailed ? (
        <Empty icon={MapPinOff} title="The map cannot be drawn">
          <p>
            It needs WebGL, which this computer’s graphics driver does not offer. Everything else
            works, and you can make notes by their coordinates.
          </p>
        </Empty>
      ) : (
        <div ref={mount} className="map" />
      )}
      {createPortal(<MapsButton />, corner)}
      {colourBy !== null && !hasFailed && <Legend tagKey={colourBy} />}
      {!hasFailed && <NoMapHint />}
      {tool === 'select' && <AreaPrompt />}
      {tool !== 'select' && (
        <div className="map-prompt popover" role="status">
          {tool === 'place' ? 'Click where the note goes' : 'Click the note’s new place'}
          {tool === 'place' && (
            <CommandButton command="newNoteAt" variant="quiet">
              Type coordinates
            </CommandButton>
          )}
          <Button
            variant="quiet"
            onPress={() => {
              app.mapTool$.next('select');
            }}
          >
            Cancel
          </Button>
        </div>
      )}
    </div>
  );
}
