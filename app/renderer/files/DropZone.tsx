import { Download } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { filter, fromEvent, merge } from 'rxjs';

/** Takes files dropped anywhere on the window. */
export function DropZone(): ReactNode {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const subscription = merge(
      ...['dragover', 'dragleave', 'drop'].map((type) => fromEvent<DragEvent>(window, type)),
    )
      .pipe(filter((event) => event.dataTransfer?.types.includes('Files') === true))
      .subscribe((event) => {
        event.preventDefault();
        // Leaving one element for another is not leaving the window.
        setOver(
          event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null),
        );
        if (event.type === 'drop')
          window.cairn.importDropped([...(event.dataTransfer?.files ?? [])]);
      });
    return () => {
      subscription.unsubscribe();
    };
  }, []);
  if (!isOver) return null;
  return (
    <div className="drop-zone">
      <Download size={32} aria-hidden />
      Drop to import
    </div>
  );
}
