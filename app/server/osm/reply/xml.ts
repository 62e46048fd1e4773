import type { Photos } from '../../../shared/notes/photos';
import { formatDegrees, type Position } from '../../../shared/notes/position';
import { element, lines, tagElements, textElements, textToHtml, type Members } from './markup';
import type { EntryView, NoteView, VersionView } from './view';

// Old clients match the names that they know at any depth, so what Cairn adds has names of its own.

export const positionOf = ({ lat, lon }: Position): Members => ({
  lon: formatDegrees(lon),
  lat: formatDegrees(lat),
});

const photoElements = (photos: Photos = []): string =>
  photos.map(([sha256, type]) => element('photo', { sha256, type })).join('');

function commentElement({ author, action, text, commentId, tags }: EntryView): string {
  const { client, imported_by, source_uid, ...known } = author;
  return element(
    'comment',
    {},
    textElements({ ...known, action, text, html: textToHtml(text) }) +
      textElements({ comment_id: commentId, client, imported_by, source_uid }) +
      tagElements(tags, 'comment_tag'),
  );
}

export const noteElement = ({ note, head, closedAt, thread }: NoteView): string =>
  element(
    'note',
    { ...positionOf(note), version: note.version },
    textElements({ id: note.number, ...head, date_closed: closedAt }) +
      tagElements(note.tags) +
      photoElements(note.photos) +
      element('comments', {}, lines(thread.map(commentElement))),
  );

export const versionElement = ({ id, url, version, author }: VersionView): string =>
  element(
    'note',
    { ...positionOf(version.state), version: version.number, redacted: version.redacted && 'true' },
    textElements({
      id,
      url,
      ...author,
      status: version.state.status,
      text: version.state.description,
    }) +
      tagElements(version.state.tags) +
      photoElements(version.state.photos),
  );
