import type { Edit } from '../changes/change';
import { positionFromValue } from '../notes/fields';
import { distanceBetween } from '../notes/geography';
import { fullHistory, valuesOf } from '../notes/history';
import { firstVersion, keyOf, statusAfter, type Note, type Status } from '../notes/note';
import type { Position } from '../notes/position';
import { marksOf, openingMark, type PlacedMark } from './marks';
import { parseSource, type Link } from './site';

/** The public note that a note came from, or was published as. */
export const linkOf = (note: Note): Link | undefined =>
  parseSource(note.source) ?? parseSource(openingMark(note)?.source);

/** An event made in Cairn has its change's id as its key, also after a restore or an export. */
export const isOwnKey = (key: string): boolean =>
  /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/.test(key);

/** Starts the key of a step that only puts the status right after the site's events. */
export const CORRECTION = 'osm.status.';

export const isSiteKey = (key: string): boolean => /^(commented|closed|reopened)\./.test(key);

/** What never changes about a public note. */
export interface Birth extends Position {
  readonly at?: number;
}

export const birthOf = (note: Note): Birth => ({
  ...positionFromValue(valuesOf(note, 'position')[0] ?? ''),
  at: openingMark(note)?.at ?? firstVersion(note).origin?.at,
});

const SAME_PLACE_METRES = 20;

/** Two servers give one number to different notes. Files may lack the time or round the place, so either will do. */
export const isSameBirth = (a: Birth, b: Birth): boolean =>
  (a.at !== undefined && a.at === b.at) || distanceBetween(a, b) <= SAME_PLACE_METRES;

export interface PublicStatus {
  readonly status: Status;
  /** By the site's clock. */
  readonly at: number;
}

/** The status on the site, by the last close or reopen that came from there or went there. */
export function publicStatusOf(
  note: Note,
  marks: readonly PlacedMark[] = marksOf(note),
): PublicStatus {
  const events = [{ status: 'open' as Status, at: -Infinity, place: 0 }];
  // What an imported note had before it was published is no part of the public thread.
  const since = parseSource(note.source) ? -Infinity : (openingMark(note)?.at ?? Infinity);
  for (const version of fullHistory(note, 1)) {
    const at = version.origin?.at ?? 0;
    const setsStatus = version.edits.some(([field]) => field === 'status');
    if (setsStatus && isSiteKey(keyOf(version)) && at >= since)
      events.push({ status: version.state.status, at, place: version.number });
  }
  for (const mark of marks)
    if (mark.outcome === 'sent' && (mark.action === 'closed' || mark.action === 'reopened'))
      events.push({ status: statusAfter(mark.action), at: mark.at, place: mark.version + 0.5 });
  return events.reduce((last, event) =>
    event.at > last.at || (event.at === last.at && event.place >= last.place) ? event : last,
  );
}

/** `imported` is the edit that would bring a public note in. */
export function isSameNote(note: Note, imported: Edit): boolean {
  const { create, origin } = imported.steps[0] ?? {};
  return create !== undefined && isSameBirth(birthOf(note), { ...create, at: origin?.at });
}
