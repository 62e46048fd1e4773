import {
  LngLat,
  LngLatBounds,
  Map as MapLibre,
  NavigationControl,
  ScaleControl,
  setWorkerUrl,
} from 'maplibre-gl';
import workerUrl from 'maplibre-gl/dist/maplibre-gl-worker.mjs?url';
import {
  animationFrameScheduler,
  audit,
  auditTime,
  combineLatest,
  distinctUntilChanged,
  distinctUntilKeyChanged,
  filter,
  map as project,
  merge,
  skip,
  Subject,
  Subscription,
  timer,
} from 'rxjs';
import { clampLatitude } from '../../shared/maps/mercator';
import { positionValue } from '../../shared/notes/fields';
import type { Position } from '../../shared/notes/position';
import { showGpsOnMap } from '../gps/on-map';
import type { App } from '../shell/app';
import { isReceiving } from '../sync/status';
import { boundsOf } from './clusters';
import { Colouring } from './colouring';
import { controlOf, coordinatesControl, creditsControl } from './controls';
import { currentStyle, followBasemaps } from './follow-basemaps';
import { Pins, toLngLat } from './pins';
import { handlePointer, selectInBox, toBounds } from './pointer';

const MAX_ZOOM = 21;
const FRAMED_ZOOM = 15;
const REGROUP_INTERVAL = 120;
/** Without a graphics card, redrawing for every page would take more time than the pull. */
const RECEIVING_INTERVAL = 2000;

/** Puts the map into its container and keeps it in step with the app. Throws without WebGL. */
export function mountMap(container: HTMLElement, mapsButton: HTMLElement, app: App): () => void {
  const { workspace, store, results, selection, frame$ } = app;
  const { lon, lat, zoom } = workspace.state.camera;
  setWorkerUrl(workerUrl);
  const map: MapLibre = new MapLibre({
    container,
    style: currentStyle(app.maps),
    center: [lon, lat],
    zoom,
    maxZoom: MAX_ZOOM,
    // By default the world must fill the pane's height, and then a tall pane cannot show all of it.
    transformConstrain: (centre, level) => ({
      center: new LngLat(centre.lng, clampLatitude(centre.lat)),
      zoom: Math.min(Math.max(level, 0), MAX_ZOOM),
    }),
    attributionControl: false,
    dragRotate: false,
    touchPitch: false,
    boxZoom: {
      boxZoomEnd: (_, from, to, event) => {
        selectInBox(
          app,
          new LngLatBounds().extend(map.unproject(from)).extend(map.unproject(to)),
          event,
        );
      },
    },
    fadeDuration: 0,
  });
  map.touchZoomRotate.disableRotation();
  map.keyboard.disableRotation();
  map.addControl(new NavigationControl({ showCompass: false }), 'top-right');
  map.addControl(controlOf(mapsButton), 'top-right');
  map.addControl(new ScaleControl(), 'bottom-left');
  map.addControl(coordinatesControl(map), 'bottom-left');
  map.addControl(creditsControl(map, app), 'bottom-right');

  const pins = new Pins(map, app);
  handlePointer(map, pins, app);
  const moved$ = new Subject<void>();
  map.on('move', () => {
    moved$.next();
  });
  map.on('style.load', () => {
    pins.regroup();
  });
  app.viewport$.next(toBounds(map.getBounds()));
  map.on('moveend', () => {
    app.viewport$.next(toBounds(map.getBounds()));
    const centre = map.getCenter().wrap();
    workspace.update({ camera: { lon: centre.lng, lat: centre.lat, zoom: map.getZoom() } });
  });

  const frame = (positions: readonly Position[] | null): void => {
    if (!positions) return;
    frame$.next(null);
    if (positions.length === 0) return;
    const maxZoom = positions.length === 1 ? Math.max(FRAMED_ZOOM, map.getZoom()) : FRAMED_ZOOM + 2;
    map.fitBounds(boundsOf(positions), { padding: 48, maxZoom, animate: false });
  };
  const keepActiveInView = (): void => {
    const { active } = selection;
    if (!active || selection.isMany) return;
    const [x, y] = toLngLat(active);
    const bounds = map.getBounds();
    if (![x, x - 360, x + 360].some((copy) => bounds.contains([copy, y])))
      map.jumpTo({ center: [x, y] });
  };
  const activePlace$ = merge(selection.activeSlot$, store.view.changed$).pipe(
    project(() => selection.active && `${selection.active.id} ${positionValue(selection.active)}`),
    distinctUntilChanged(),
  );

  const received$ = app.sync.status$.pipe(filter((status) => !isReceiving(status)));
  const newResults$ = merge(
    results.result$.pipe(distinctUntilKeyChanged('search')),
    results.result$.pipe(audit(() => merge(received$, timer(RECEIVING_INTERVAL)))),
  );

  const subscriptions = new Subscription(() => {
    map.remove();
  });
  for (const subscription of [
    store.view.changed$.subscribe((slots) => {
      pins.notesChanged(slots);
    }),
    merge(newResults$, moved$.pipe(auditTime(REGROUP_INTERVAL)))
      // After the next frame, so that the list never waits for the map.
      .pipe(auditTime(0, animationFrameScheduler), auditTime(0))
      .subscribe(() => {
        pins.regroup();
      }),
    selection.activeSlot$.pipe(auditTime(0, animationFrameScheduler)).subscribe(() => {
      pins.draw();
    }),
    combineLatest([workspace.watch('colourBy'), app.vocabulary.tally.keys$]).subscribe(([key]) => {
      if (key === null && !pins.colouring) return;
      pins.colouring = key === null ? undefined : new Colouring(key, app.vocabulary.tally);
      pins.draw();
    }),
    activePlace$.pipe(skip(1)).subscribe(keepActiveInView),
    frame$.subscribe(frame),
    showGpsOnMap(map, app),
    followBasemaps(map, app.maps),
  ])
    subscriptions.add(subscription);
  return () => {
    subscriptions.unsubscribe();
  };
}
