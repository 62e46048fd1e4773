import { Layers, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { useApp, useValue } from '../shell/context';
import { IconButton } from '../ui/Button';
import { warningOf } from './describe';

/** Opens the map manager, and warns when a map that should be showing is not. */
export function MapsButton(): ReactNode {
  const { maps, dialog$ } = useApp();
  const troubled = useValue(maps.list$).find((map) => map.isShown && warningOf(map));
  return (
    <IconButton
      icon={troubled ? TriangleAlert : Layers}
      label={troubled ? `Maps: “${troubled.facts.name}” needs attention` : 'Maps'}
      onPress={() => dialog$.next('maps')}
    />
  );
}
