import type { Photos } from '../../../shared/notes/photos';
import { toDegrees, type Position } from '../../../shared/notes/position';
import type { Tags } from '../../../shared/notes/tags';
import { textToHtml } from './markup';
import type { NoteView, VersionView } from './view';

const tagsMember = (tags: Tags): object | undefined =>
  tags.length > 0 ? Object.fromEntries(tags) : undefined;

const photosMember = (photos: Photos | undefined): object | undefined =>
  photos?.map(([sha256, type]) => ({ sha256, type }));

const feature = ({ lat, lon }: Position, properties: object): object => ({
  type: 'Feature',
  geometry: { type: 'Point', coordinates: [toDegrees(lon), toDegrees(lat)] },
  properties,
});

export const collection = (features: readonly object[]): string =>
  JSON.stringify({ type: 'FeatureCollection', features });

export const noteFeature = ({ note, head, closedAt, thread }: NoteView): object =>
  feature(note, {
    id: note.number,
    version: note.version,
    ...head,
    closed_at: closedAt,
    tags: tagsMember(note.tags),
    photos: photosMember(note.photos),
    comments: thread.map(({ author, action, text, commentId, tags }) => ({
      ...author,
      action,
      text,
      html: textToHtml(text),
      comment_id: commentId,
      tags: tagsMember(tags),
    })),
  });

export const versionFeature = ({ id, url, version, author }: VersionView): object =>
  feature(version.state, {
    id,
    version: version.number,
    url,
    ...author,
    status: version.state.status,
    text: version.state.description,
    tags: tagsMember(version.state.tags),
    photos: photosMember(version.state.photos),
    redacted: version.redacted,
  });
