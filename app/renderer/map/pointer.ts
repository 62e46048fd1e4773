import type { LngLat, LngLatBounds, Map as MapLibre, MapMouseEvent } from 'maplibre-gl';
import { isInside, wrapBounds, type Bounds } from '../../shared/notes/geography';
import type { Note } from '../../shared/notes/note';
import { fromDegrees, type Position } from '../../shared/notes/position';
import { isAvailable } from '../commands/handlers';
import type { App } from '../shell/app';
import { boundsOf } from './clusters';
import type { Pins } from './pins';

/** A press that moves less than this is a click, not a drag. */
const DRAG_PIXELS = 4;
/** About a metre: notes this close together can never be told apart by zooming. */
const SAME_PLACE_DEGREES = 1e-5;

function toPosition(place: LngLat): Position {
  const { lat, lng } = place.wrap();
  return fromDegrees(lat, lng);
}

export const toBounds = (box: LngLatBounds): Bounds =>
  wrapBounds([box.getWest(), box.getSouth(), box.getEast(), box.getNorth()]);

/** Selects the listed notes in a box drawn with Shift; Ctrl or Cmd as well adds them to the selection. */
export function selectInBox(
  { results, store, selection }: App,
  box: LngLatBounds,
  { ctrlKey, metaKey }: MouseEvent,
): void {
  const bounds = toBounds(box);
  const inside = results.slots.filter((slot) => {
    const note = store.view.all[slot];
    return note && isInside(note, bounds);
  });
  selection.selectMany(ctrlKey || metaKey ? [...selection.slots, ...inside] : inside);
}

/** What clicks and drags on the map do. */
export function handlePointer(map: MapLibre, pins: Pins, app: App): void {
  const { mapTool$, editor, selection } = app;

  map.on('click', ({ point, lngLat, originalEvent }) => {
    const tool = mapTool$.value;
    if (tool === 'select' && (originalEvent.ctrlKey || originalEvent.metaKey))
      add(pins.notesAt(point));
    else if (tool === 'select') pick(pins.notesAt(point));
    else if (tool === 'place') editor.create(toPosition(lngLat));
    else if (selection.active && isAvailable(app, 'moveNote'))
      editor.move(selection.active, toPosition(lngLat));
    mapTool$.next('select');
  });

  function add(notes: Note[]): void {
    selection.selectMany([
      ...selection.slots,
      ...notes.flatMap((note) => app.store.view.slotOf(note.id) ?? []),
    ]);
  }

  /** Zooms in on a cluster; where that would not part its notes, each click selects the next. */
  function pick(notes: Note[]): void {
    if (notes.length === 0) return;
    const bounds = boundsOf(notes);
    const [west, south, east, north] = bounds;
    const isOnePlace = Math.max(east - west, north - south) < SAME_PLACE_DEGREES;
    if (!isOnePlace && map.getZoom() < map.getMaxZoom() - 0.5) {
      map.fitBounds(bounds, {
        padding: 70,
        maxZoom: Math.min(map.getZoom() + 5, map.getMaxZoom()),
        duration: 400,
      });
      return;
    }
    const next = notes[(notes.findIndex((note) => note === selection.active) + 1) % notes.length];
    if (next) selection.selectNote(next.id);
  }

  map.on('mousemove', ({ point }) => {
    const over =
      pins.isOnActive(point) && isAvailable(app, 'moveNote')
        ? 'active'
        : pins.isOnAny(point)
          ? 'pin'
          : '';
    map.getContainer().dataset.over = over;
  });

  map.on('mousedown', (press) => {
    const note = selection.active;
    const grabs =
      press.originalEvent.button === 0 &&
      mapTool$.value === 'select' &&
      pins.isOnActive(press.point);
    if (!note || !grabs || !isAvailable(app, 'moveNote')) return;
    press.preventDefault();
    const drag = map.on('mousemove', ({ point, lngLat }: MapMouseEvent) => {
      if (!pins.dragged && point.dist(press.point) < DRAG_PIXELS) return;
      pins.dragged = toPosition(lngLat);
      pins.draw();
    });
    const drop = (): void => {
      drag.unsubscribe();
      const { dragged } = pins;
      pins.dragged = undefined;
      if (dragged) editor.move(note, dragged);
      pins.draw();
    };
    window.addEventListener('mouseup', drop, { once: true });
  });
}
