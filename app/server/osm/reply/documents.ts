import type { Format } from '../request/format';
import type { Document } from '../route';
import { collection, noteFeature, versionFeature } from './json';
import type { Links } from './links';
import { osmDocument } from './markup';
import { gpxDocument, noteItem, rssDocument } from './syndication';
import type { NoteView, VersionView } from './view';
import { noteElement, versionElement } from './xml';

export const ALL_FORMATS = ['xml', 'json', 'gpx', 'rss'] as const;
export const DATA_FORMATS = ['xml', 'json'] as const;
export type DataDocument = Document<(typeof DATA_FORMATS)[number]>;

export const notesDocument = (views: readonly NoteView[], links: Links): Document<Format> => ({
  xml: () => osmDocument(views.map(noteElement)),
  json: () => collection(views.map(noteFeature)),
  gpx: () => gpxDocument(views, links),
  rss: () =>
    rssDocument(
      views.map((view) => noteItem(view, links)),
      links,
    ),
});

export const noteDocument = (view: NoteView, links: Links): Document<Format> => ({
  ...notesDocument([view], links),
  json: () => JSON.stringify(noteFeature(view)),
});

export const historyDocument = (views: readonly VersionView[]): DataDocument => ({
  xml: () => osmDocument(views.map(versionElement)),
  json: () => collection(views.map(versionFeature)),
});

export const versionDocument = (view: VersionView): DataDocument => ({
  ...historyDocument([view]),
  json: () => JSON.stringify(versionFeature(view)),
});
