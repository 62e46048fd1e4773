import { z } from 'zod';
import { fullHistory } from '../../../shared/notes/history';
import type { Queries } from '../../database/tables';
import { ApiError } from '../../errors';
import type { StoredNote } from '../../notes/load';
import { readableNote } from '../lookup';
import {
  ALL_FORMATS,
  DATA_FORMATS,
  historyDocument,
  noteDocument,
  versionDocument,
} from '../reply/documents';
import { osmDocument, tagElements } from '../reply/markup';
import { historySchema, noteSchema, noteTagsSchema, versionSchema } from '../reply/shapes';
import { Viewer } from '../reply/view';
import { pathNumber } from '../request/values';
import { defineRoute, type ApiRoute, type Call } from '../route';

const withNote = <T>(
  call: Call,
  id: number,
  work: (note: StoredNote, viewer: Viewer) => T,
): Promise<T> =>
  call.database.read(async (db: Queries) => {
    const note = await readableNote(db, id, call.user);
    return work(note, await Viewer.of(db, [note], call.links));
  });

export const noSuchVersion = (id: number, version: number): ApiError =>
  new ApiError(404, `The note ${id} has no version ${version}.`);

const params = z.object({ id: pathNumber });
const COMMON = { method: 'GET', access: 'read', errors: [404, 410] } as const;

export const SHOW_ROUTES: readonly ApiRoute[] = [
  defineRoute({
    ...COMMON,
    name: 'showNote',
    summary: 'Read a note',
    path: '/api/0.6/notes/{id}',
    formats: ALL_FORMATS,
    params,
    reply: noteSchema,
    handle: ({ id }, call) =>
      withNote(call, id, (note, viewer) => noteDocument(viewer.note(note), call.links)),
  }),
  defineRoute({
    ...COMMON,
    name: 'noteHistory',
    summary: 'Read all versions of a note, oldest first',
    path: '/api/0.6/notes/{id}/history',
    formats: DATA_FORMATS,
    params,
    reply: historySchema,
    handle: ({ id }, call) =>
      withNote(call, id, (note, viewer) =>
        historyDocument(fullHistory(note).map((version) => viewer.version(note, version))),
      ),
  }),
  defineRoute({
    ...COMMON,
    name: 'noteVersion',
    summary: 'Read one version of a note',
    path: '/api/0.6/notes/{id}/{version}',
    formats: DATA_FORMATS,
    params: params.extend({ version: pathNumber }),
    reply: versionSchema,
    handle: ({ id, version }, call) =>
      withNote(call, id, (note, viewer) => {
        const found = fullHistory(note)[version - 1];
        if (!found) throw noSuchVersion(id, version);
        return versionDocument(viewer.version(note, found));
      }),
  }),
  defineRoute({
    ...COMMON,
    name: 'noteTags',
    summary: 'Read the tags of a note',
    path: '/api/0.6/notes/{id}/tags',
    formats: DATA_FORMATS,
    params,
    reply: noteTagsSchema,
    handle: async ({ id }, { database, user }) => {
      const { version, tags } = await database.read((db) => readableNote(db, id, user));
      return {
        xml: () => osmDocument([tagElements(tags)]),
        json: () => JSON.stringify({ id, version, tags: Object.fromEntries(tags) }),
      };
    },
  }),
];
