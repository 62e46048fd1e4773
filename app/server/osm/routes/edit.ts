import { z } from 'zod';
import type { Step } from '../../../shared/changes/change';
import { droppingFix } from '../../../shared/gps/moves';
import { diffStates } from '../../../shared/notes/fields';
import type { Status } from '../../../shared/notes/note';
import { fromDegrees, toScaled } from '../../../shared/notes/position';
import { NO_TAGS, type Tags } from '../../../shared/notes/tags';
import { ApiError } from '../../errors';
import type { StoredNote } from '../../notes/load';
import { gone } from '../lookup';
import { repeatsComment, type Attempt } from '../repeats';
import { DATA_FORMATS } from '../reply/documents';
import { noteSchema } from '../reply/shapes';
import { closingDate } from '../reply/view';
import { anyText, latitude, longitude, pathNumber, tagSet, whole, words } from '../request/values';
import { defineRoute, type ApiRoute } from '../route';
import { createNote, editNote } from '../write';

interface Remark {
  readonly text?: string;
  readonly tags?: Tags;
}

function toComment({ text = '', tags = NO_TAGS }: Remark): Step['comment'] {
  if (tags.length > 0) return { text, tags };
  return text.trim() === '' ? undefined : { text };
}

export const statusStep = (note: StoredNote, status: Status, remark: Remark): Step => ({
  set: [['status', note.status, status]],
  comment: toComment(remark),
});

function requireOpen(note: StoredNote): void {
  if (note.status === 'hidden') throw gone(note);
  if (note.status === 'closed')
    throw new ApiError(409, `The note ${note.number} was closed at ${closingDate(note)}`);
}

export const remarkParams = z.object({
  id: pathNumber,
  text: anyText.optional(),
  tags: tagSet.optional().describe('A JSON object, kept with this event and not with the note'),
});

const updateParams = z.object({
  id: pathNumber,
  version: whole(1, 2 ** 31 - 1).describe('The version that the update is based on'),
  lat: latitude.optional(),
  lon: longitude.optional(),
  text: words.optional().describe('The new description'),
  tags: tagSet.optional().describe('A JSON object, which replaces all tags'),
  comment: anyText.optional(),
});

function planUpdate(
  note: StoredNote,
  update: z.infer<typeof updateParams>,
  attempt: Attempt,
): Step | null {
  requireOpen(note);
  if (update.version !== note.version)
    throw new ApiError(
      409,
      `Version mismatch: Provided ${update.version}, server had: ${note.version} of Note ${note.number}`,
    );
  const asked = diffStates(note, {
    status: note.status,
    description: update.text ?? note.description,
    lat: update.lat === undefined ? note.lat : toScaled(update.lat),
    lon: update.lon === undefined ? note.lon : toScaled(update.lon),
    tags: update.tags ?? note.tags,
  });
  // A client that states the whole set of tags gets just those.
  const set = update.tags ? asked : droppingFix(note, asked);
  const comment = toComment({ text: update.comment });
  if (set.length === 0 && comment && repeatsComment(note, comment.text, NO_TAGS, attempt))
    return null;
  return set.length > 0 || comment ? { set, comment } : null;
}

export const WRITE = {
  method: 'POST',
  access: 'editor',
  formats: DATA_FORMATS,
  reply: noteSchema,
  errors: [400, 403, 404, 409, 410, 413],
} as const;

export const EDIT_ROUTES: readonly ApiRoute[] = [
  defineRoute({
    ...WRITE,
    name: 'createNote',
    summary: 'Create a note. An identical repeat within a minute is stored once',
    path: '/api/0.6/notes',
    access: 'create',
    errors: [400, 403, 413],
    params: z.object({
      lat: latitude,
      lon: longitude,
      text: words,
      tags: tagSet.optional().describe('A JSON object'),
    }),
    handle: ({ lat, lon, text, tags = NO_TAGS }, call) =>
      createNote(call, { status: 'open', description: text, ...fromDegrees(lat, lon), tags }),
  }),
  defineRoute({
    ...WRITE,
    name: 'updateNote',
    summary: 'Change the tags, text or position of an open note',
    method: 'PUT',
    path: '/api/0.6/notes/{id}',
    params: updateParams,
    handle: (update, call) =>
      editNote(call, update.id, 'Edit note', (note, attempt) => planUpdate(note, update, attempt)),
  }),
  defineRoute({
    ...WRITE,
    name: 'commentOnNote',
    summary: 'Comment on an open note. An identical repeat within a minute is stored once',
    path: '/api/0.6/notes/{id}/comment',
    params: remarkParams.extend({ text: words }),
    handle: ({ id, text, tags = NO_TAGS }, call) =>
      editNote(call, id, 'Comment', (note, attempt) => {
        // The first try was saved, even if someone has closed the note since.
        if (repeatsComment(note, text, tags, attempt)) return null;
        requireOpen(note);
        return { comment: toComment({ text, tags }) };
      }),
  }),
  defineRoute({
    ...WRITE,
    name: 'closeNote',
    summary: 'Close a note',
    path: '/api/0.6/notes/{id}/close',
    params: remarkParams,
    handle: ({ id, ...remark }, call) =>
      editNote(call, id, 'Close note', (note) => {
        requireOpen(note);
        return statusStep(note, 'closed', remark);
      }),
  }),
  defineRoute({
    ...WRITE,
    name: 'reopenNote',
    summary: 'Reopen a closed note or, as a moderator, a hidden one',
    path: '/api/0.6/notes/{id}/reopen',
    params: remarkParams,
    handle: ({ id, ...remark }, call) =>
      editNote(call, id, 'Reopen note', (note) => {
        if (note.status === 'open') throw new ApiError(409, `The note ${id} is already open`);
        return statusStep(note, 'open', remark);
      }),
  }),
];
