import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { plural } from '../../shared/notes/text';
import { Button } from '../ui/Button';
import { useApp, useValue } from './context';

/** What must not be missed, and stays until it is dealt with. */
export function Banners(): ReactNode {
  const { outbox } = useApp().store;
  const saveState = useValue(outbox.saveState$);
  if (saveState.kind !== 'failed') return null;
  return (
    <div className="banner tone-danger" role="alert">
      <TriangleAlert size={16} aria-hidden />
      <p>
        <strong>{plural(saveState.unsaved, 'change')} not saved.</strong> {saveState.reason} Keep
        Cairn open until this is mended.
      </p>
      <Button onPress={() => void outbox.save()}>Try again</Button>
    </div>
  );
}
