import { setFields } from '../../shared/changes/edits';
import { VIEWER_REASON } from '../../shared/changes/permissions';
import { photoField } from '../../shared/notes/fields';
import type { Note } from '../../shared/notes/note';
import { MAX_PHOTO_BYTES, PHOTO_TOO_LARGE, type Photo } from '../../shared/notes/photos';
import { messageOf, plural } from '../../shared/notes/text';
import type { AddedPhotos } from '../../shared/photos/bridge';
import { ask } from '../bridge';
import { NO_NOTE } from '../commands/offer';
import type { CoreApp } from '../shell/app';

/** Has main store files that were dropped or pasted. */
export async function addFiles(files: readonly File[]): Promise<AddedPhotos> {
  const photos: Photo[] = [];
  const failures: AddedPhotos['failures'][number][] = [];
  for (const file of files)
    try {
      if (file.size > MAX_PHOTO_BYTES) throw new Error(PHOTO_TOO_LARGE);
      photos.push(await ask('photos.add', { bytes: new Uint8Array(await file.arrayBuffer()) }));
    } catch (error) {
      failures.push({ name: file.name, reason: messageOf(error) });
    }
  return { photos, failures };
}

/** Makes one change of photos whose files are on disk, and says how that went. */
export function commitPhotos(
  { store, editor, toasts }: CoreApp,
  id: string,
  { photos, failures }: AddedPhotos,
): void {
  const note = store.view.get(id);
  if (photos.length > 0 && !note) throw new Error('The note is gone, so nothing was attached.');
  const types = new Map(photos.map(([hash, type]) => [photoField(hash), type]));
  const edit = note && setFields(note, [...types]);
  const what = plural(edit?.steps[0]?.set?.length ?? 0, 'photo');
  const [failure] = failures;
  if (edit)
    editor.commit(`Attach ${what}`, [edit], {
      announce: failure ? undefined : `Attached ${what}.`,
    });
  if (failure) {
    const others = failures.length > 1 ? ` and ${plural(failures.length - 1, 'more file')}` : '';
    const start = edit ? `Attached ${what}, but not` : 'Could not attach';
    toasts.error(`${start} ${failure.name}${others}. ${failure.reason}`);
  } else if (!edit && types.size > 0)
    toasts.show(`The note already has ${types.size === 1 ? 'that photo' : 'those photos'}.`);
}

export function removePhoto({ editor }: CoreApp, note: Note, hash: string): void {
  editor.commit('Remove photo', [setFields(note, [[photoField(hash), null]])], {
    announce: 'Photo removed.',
  });
}

/** The note that a photo would be attached to, or why there is none. */
export function attachTarget({ selection, membership }: CoreApp): Note | string {
  const note = selection.active;
  if (membership.actor.role === 'viewer') return VIEWER_REASON;
  if (!note) return NO_NOTE;
  if (selection.isMany) return 'Select only one note first.';
  return note.status === 'hidden' ? 'The note is hidden. Restore it first.' : note;
}

export const areImages = (items: Iterable<{ readonly type: string }>): boolean => {
  const types = Array.from(items, ({ type }) => type);
  return types.length > 0 && types.every((type) => type.startsWith('image/'));
};
