import { z } from 'zod';
import { keyOf } from '../../../shared/notes/note';
import { ApiError } from '../../errors';
import { gone } from '../lookup';
import { pathNumber } from '../request/values';
import { defineRoute, type ApiRoute } from '../route';
import { editNote } from '../write';
import { remarkParams, statusStep, WRITE } from './edit';
import { noSuchVersion } from './show';

const COMMON = { ...WRITE, access: 'moderator', errors: [400, 403, 404] } as const;

export const MODERATION_ROUTES: readonly ApiRoute[] = [
  defineRoute({
    ...COMMON,
    name: 'hideNote',
    summary: 'Hide a note',
    method: 'DELETE',
    path: '/api/0.6/notes/{id}',
    errors: [...COMMON.errors, 410],
    params: remarkParams,
    handle: ({ id, ...remark }, call) =>
      editNote(call, id, 'Hide note', (note) => {
        if (note.status === 'hidden') throw gone(note);
        return statusStep(note, 'hidden', remark);
      }),
  }),
  defineRoute({
    ...COMMON,
    name: 'hideComment',
    summary: 'Erase the text and tags of a comment for good',
    method: 'DELETE',
    path: '/api/0.6/notes/{id}/comment',
    // Not in the path, where the dots in an imported comment's id would read as a suffix.
    params: z.object({ id: pathNumber, comment_id: z.string('must be text') }),
    handle: ({ id, comment_id }, call) =>
      editNote(call, id, 'Hide comment', (note) => {
        if (!note.comments.some((comment) => keyOf(comment) === comment_id))
          throw new ApiError(404, `The note ${id} has no comment with that comment_id.`);
        return { redact: { comment: comment_id } };
      }),
  }),
  defineRoute({
    ...COMMON,
    name: 'redactVersion',
    summary: 'Erase for good the text and tags of a version that the note no longer shows',
    path: '/api/0.6/notes/{id}/{version}/redact',
    params: z.object({ id: pathNumber, version: pathNumber }),
    handle: ({ id, version }, call) =>
      editNote(call, id, 'Redact version', (note) => {
        if (version < 1 || version > note.version) throw noSuchVersion(id, version);
        return { redact: { version } };
      }),
  }),
];
