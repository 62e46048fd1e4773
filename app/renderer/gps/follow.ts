import type { IControl, Map as MapLibre } from 'maplibre-gl';
import { combineLatest, type Subscription } from 'rxjs';
import { toDegrees } from '../../shared/notes/position';
import type { Gps } from './gps';

const STREET_ZOOM = 16;
/** The share of the map's shorter side that the dot may stray from the centre. Each move redraws all pins. */
const SLACK = 0.15;

/** Keeps the position in view while that is on, and turns it off when the map is moved elsewhere. */
export function followOnMap(map: MapLibre, gps: Gps): Subscription {
  let isMovingMap = false;
  let hasArrived = false;
  let before = { centre: map.getCenter(), zoom: map.getZoom() };

  const offCentre = (place: Parameters<MapLibre['project']>[0]): number =>
    map.project(place).dist(map.project(map.getCenter()));

  map.on('dragstart', () => gps.follow(false));
  map.on('moveend', () => {
    // Zooming may shift the centre too, and only the arrow keys or a selection mean to leave.
    const isPan = !isMovingMap && map.getZoom() === before.zoom && offCentre(before.centre) > 2;
    before = { centre: map.getCenter(), zoom: map.getZoom() };
    if (isPan) gps.follow(false);
  });

  const subscription = combineLatest([gps.reading$, gps.isFollowing$]).subscribe(
    ([{ fix }, isFollowing]) => {
      if (!fix || !isFollowing) {
        hasArrived = false;
        return;
      }
      const center: [number, number] = [toDegrees(fix.position.lon), toDegrees(fix.position.lat)];
      const { clientWidth, clientHeight } = map.getContainer();
      const slack = Math.min(clientWidth, clientHeight) * SLACK;
      if (hasArrived && (map.isMoving() || offCentre(center) < slack)) return;
      isMovingMap = true;
      map.jumpTo({ center, zoom: Math.max(map.getZoom(), hasArrived ? 0 : STREET_ZOOM) });
      isMovingMap = false;
      hasArrived = true;
    },
  );
  map.addControl(followButton(gps, subscription), 'top-right');
  return subscription;
}

function followButton(gps: Gps, lifetime: Subscription): IControl {
  const group = document.createElement('div');
  group.className = 'maplibregl-ctrl maplibregl-ctrl-group gps-follow';
  const button = group.appendChild(document.createElement('button'));
  button.title = button.ariaLabel = 'Follow the GPS';
  button.addEventListener('click', () => gps.follow(!gps.isFollowing$.value));
  lifetime.add(gps.reading$.subscribe(() => group.toggleAttribute('hidden', !gps.isOn)));
  lifetime.add(gps.isFollowing$.subscribe((is) => (button.ariaPressed = String(is))));
  return { onAdd: () => group, onRemove: () => group.remove() };
}
