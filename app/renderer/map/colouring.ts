import type { Map as MapLibre } from 'maplibre-gl';
import type { Note } from '../../shared/notes/note';
import { getTag } from '../../shared/notes/tags';
import { topWords, type TagTally } from '../facets/tag-tally';

/** Told apart by most colour-blind eyes too, and readable on both themes. */
const VALUE_COLOURS = [
  '#3b82f6',
  '#f08c00',
  '#12a56b',
  '#e0498f',
  '#8b5cf6',
  '#22b8cf',
  '#c9b400',
  '#a0522d',
];
export const OTHER_COLOUR = '#5f6b70';
export const UNSET_COLOUR = '#b9c1c4';
const COLOURS = [...VALUE_COLOURS, OTHER_COLOUR, UNSET_COLOUR];

/** A ring is drawn in this many steps, which bounds how many images there can be. */
const RING_STEPS = 16;
const RING_PIXELS = 80;

/** Colours for a key's most used values among all notes, so that a search does not change them. */
export class Colouring {
  readonly values: readonly string[];

  constructor(
    readonly key: string,
    tally: TagTally,
  ) {
    this.values = topWords(tally.get(key)?.values ?? [], VALUE_COLOURS.length).map(
      ({ text }) => text,
    );
  }

  colourOfValue(value: string | null): string {
    return COLOURS[this.indexOf(value)] ?? UNSET_COLOUR;
  }

  colourOf(note: Note): string {
    return this.colourOfValue(getTag(note.tags, this.key));
  }

  /** Names the image of a ring that shows the share of each colour among the notes. */
  ringOf(slots: readonly number[], notes: readonly (Note | undefined)[]): string {
    const counts = COLOURS.map(() => 0);
    for (const slot of slots) {
      const index = this.indexOf(getTag(notes[slot]?.tags ?? [], this.key));
      counts[index] = (counts[index] ?? 0) + 1;
    }
    return `ring ${counts.map((count) => Math.ceil((count / slots.length) * RING_STEPS)).join(' ')}`;
  }

  private indexOf(value: string | null): number {
    if (value === null) return COLOURS.length - 1;
    const index = this.values.indexOf(value);
    return index < 0 ? VALUE_COLOURS.length : index;
  }
}

export function ensureRing(map: MapLibre, name: string): void {
  const context = map.hasImage(name)
    ? null
    : new OffscreenCanvas(RING_PIXELS, RING_PIXELS).getContext('2d', { willReadFrequently: true });
  if (!context) return;
  const shares = name.split(' ').slice(1).map(Number);
  const step = (2 * Math.PI) / shares.reduce((sum, share) => sum + share);
  let angle = -Math.PI / 2;
  context.lineWidth = 11;
  for (const [index, share] of shares.entries()) {
    context.beginPath();
    context.arc(
      RING_PIXELS / 2,
      RING_PIXELS / 2,
      RING_PIXELS / 2 - 6,
      angle,
      (angle += share * step),
    );
    context.strokeStyle = COLOURS[index] ?? UNSET_COLOUR;
    context.stroke();
  }
  map.addImage(name, context.getImageData(0, 0, RING_PIXELS, RING_PIXELS), { pixelRatio: 2 });
}
