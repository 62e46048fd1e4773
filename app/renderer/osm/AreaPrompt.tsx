import type { ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';

/** Lies over the map while the user moves it to the area to download. */
export function AreaPrompt(): ReactNode {
  const { isChoosingArea$ } = useApp().osm;
  return (
    useValue(isChoosingArea$) && (
      <div className="map-prompt popover" role="status">
        Move the map to your area
        <CommandButton command="osmDownload" variant="primary">
          Use this area
        </CommandButton>
        <Button variant="quiet" onPress={() => isChoosingArea$.next(false)}>
          Cancel
        </Button>
      </div>
    )
  );
}
