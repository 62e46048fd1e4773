import { ImagePlus } from 'lucide-react';
import { useEffect, useMemo, useRef, type ReactNode } from 'react';
import type { Note } from '../../shared/notes/note';
import { photosInOrder } from '../../shared/photos/of-note';
import { CommandButton } from '../commands/CommandButton';
import type { NoteFieldProps } from '../note/Fields';
import { useActiveNote, useApp, useValue } from '../shell/context';
import { attachTarget, removePhoto } from './attach';
import { PhotoStrip } from './PhotoStrip';
import { PhotoViewer } from './PhotoViewer';

const useHashes = (note: Note | undefined): string[] =>
  useMemo(() => (note ? photosInOrder(note).map(([hash]) => hash) : []), [note]);

export function NotePhotos({ note, readOnly }: NoteFieldProps): ReactNode {
  const app = useApp();
  const hashes = useHashes(note);
  const isAttaching = useValue(app.photos.attaching$).includes(note.id);
  const section = useRef<HTMLElement>(null);
  const attachingTo = useRef<string>(undefined);
  // A note with a GPS fix has so many tags that its photos arrive out of sight.
  useEffect(() => {
    if (attachingTo.current === note.id)
      requestAnimationFrame(() => section.current?.scrollIntoView({ block: 'nearest' }));
    attachingTo.current = isAttaching ? note.id : undefined;
  }, [isAttaching, note.id]);
  if (readOnly && hashes.length === 0) return null;
  return (
    <section ref={section} className="note-photos" aria-label="Photos">
      <h3 className="section-title">
        Photos <span>{isAttaching ? 'Attaching…' : hashes.length || ''}</span>
        {!readOnly && (
          <CommandButton command="attachPhotos" icon={ImagePlus} variant="quiet">
            Attach…
          </CommandButton>
        )}
      </h3>
      {hashes.length === 0 ? (
        <p className="field-hint">Drop or paste pictures here.</p>
      ) : (
        <PhotoStrip
          hashes={hashes}
          label="The note’s photos"
          onRemove={readOnly ? undefined : (hash) => removePhoto(app, note, hash)}
        />
      )}
    </section>
  );
}

/** The viewer on the selected note's photos, for the keyboard. */
export function NotePhotoViewer({ onClose }: { onClose: () => void }): ReactNode {
  const app = useApp();
  const hashes = useHashes(useActiveNote());
  const note = attachTarget(app);
  return (
    <PhotoViewer
      hashes={hashes}
      start={0}
      onRemove={typeof note === 'string' ? undefined : (hash) => removePhoto(app, note, hash)}
      onClose={onClose}
    />
  );
}
