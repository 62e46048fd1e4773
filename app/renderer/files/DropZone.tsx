import { Download, ImagePlus } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { filter, fromEvent, merge } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import { areImages, attachTarget } from '../photos/attach';
import type { App } from '../shell/app';
import { useApp } from '../shell/context';
import './drop-zone.css';

const GAP = 5;

/** Pictures may be attached when they are dropped from `left` on, which is where the note's panel is. */
interface Split {
  readonly note: Note;
  readonly left: number;
  readonly attaches: boolean;
}

function splitOf(app: App, { dataTransfer, clientX }: DragEvent): Split | undefined {
  const note = attachTarget(app);
  const panel = document.querySelector('.note-panel')?.getBoundingClientRect();
  if (typeof note === 'string' || !panel?.width || document.querySelector('.overlay'))
    return undefined;
  const files = Array.from(dataTransfer?.items ?? []).filter(({ kind }) => kind === 'file');
  return areImages(files) ? { note, left: panel.left, attaches: clientX >= panel.left } : undefined;
}

/** Takes files dropped anywhere on the window: to import, or on the note's panel to attach. */
export function DropZone(): ReactNode {
  const app = useApp();
  const [drag, setDrag] = useState<{ readonly split?: Split } | null>(null);
  useEffect(() => {
    const subscription = merge(
      ...['dragover', 'dragleave', 'drop'].map((type) => fromEvent<DragEvent>(window, type)),
    )
      .pipe(filter((event) => event.dataTransfer?.types.includes('Files') === true))
      .subscribe((event) => {
        event.preventDefault();
        const split = splitOf(app, event);
        if (event.type === 'dragover') setDrag({ split });
        // Leaving one element for another is not leaving the window.
        else if (event.type === 'drop' || event.relatedTarget === null) setDrag(null);
        if (event.type !== 'drop') return;
        const files = [...(event.dataTransfer?.files ?? [])];
        if (split?.attaches) app.photos.attach(split.note, files);
        else window.cairn.importDropped(files);
      });
    return () => {
      subscription.unsubscribe();
    };
  }, [app]);
  if (!drag) return null;
  const { split } = drag;
  return (
    <>
      <div
        className="drop-zone"
        data-idle={split?.attaches ? '' : undefined}
        style={split && { right: innerWidth - split.left + GAP }}
      >
        <Download size={32} aria-hidden />
        Drop to import
        {split && <small>Each photo becomes a new note, where it was taken.</small>}
      </div>
      {split && (
        <div
          className="drop-zone"
          data-idle={split.attaches ? undefined : ''}
          style={{ left: split.left + GAP }}
        >
          <ImagePlus size={32} aria-hidden />
          Drop to attach
          <small>The photos are added to the selected note.</small>
        </div>
      )}
    </>
  );
}
