import { useMemo, useState, type ReactNode } from 'react';
import {
  MAX_KEPT_TILES,
  MAX_NAME_LENGTH,
  type MapFacts,
  type OnlineMap,
} from '../../shared/maps/map';
import { clampLatitude } from '../../shared/maps/mercator';
import { clip, countTiles, zoomsBetween } from '../../shared/maps/tiles';
import { wrapBounds, type Bounds } from '../../shared/notes/geography';
import type { Position } from '../../shared/notes/position';
import { formatBytes, plural, truncate } from '../../shared/notes/text';
import { ask } from '../bridge';
import { boundsOf } from '../map/clusters';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Choices, Select } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { TextField } from '../ui/TextField';
import { useAttempt } from '../ui/use-attempt';
import { describeArea, describeDetail } from './describe';
import { useAnswer } from './use-answer';

/** About a kilometre. */
const MARGIN_DEGREES = 0.01;
/** The detail that is proposed stays within this. */
const MODEST_TILES = 20_000;
const ESTIMATE_PAUSE_MS = 250;

function around(notes: readonly Position[]): Bounds | undefined {
  if (notes.length === 0) return undefined;
  const [west, south, east, north] = boundsOf(notes);
  const by = MARGIN_DEGREES;
  return wrapBounds([west - by, clampLatitude(south - by), east + by, clampLatitude(north + by)]);
}

const levelsOf = (
  area: Bounds,
  { bounds, minZoom, maxZoom }: MapFacts,
): { zoom: number; tiles: number }[] =>
  zoomsBetween(minZoom, maxZoom)
    .map((zoom) => ({ zoom, tiles: countTiles(clip(area, bounds), minZoom, zoom) }))
    .filter(({ tiles }) => tiles > 0 && tiles <= MAX_KEPT_TILES);

export function KeepAreaDialog({
  source,
  onClose,
}: {
  source: OnlineMap;
  onClose: () => void;
}): ReactNode {
  const { maps, viewport$, results } = useApp();
  const { id, facts, host, keeping } = source;
  const [areas] = useState(() => ({ view: viewport$.value, notes: around(results.notes) }));
  const [which, setWhich] = useState<keyof typeof areas>('view');
  const [wantedZoom, setWantedZoom] = useState<number>();
  const [name, setName] = useState(truncate(`${facts.name}, offline`, MAX_NAME_LENGTH / 2));
  const [isPermitted, setPermitted] = useState(false);
  const { attempt, busy, error } = useAttempt();

  const bounds = areas[which] ?? areas.view;
  const levels = levelsOf(bounds, facts);
  const level =
    levels.findLast(({ zoom, tiles }) =>
      wantedZoom === undefined ? tiles <= MODEST_TILES && zoom <= 17 : zoom <= wantedZoom,
    ) ?? levels[0];
  const maxZoom = level?.zoom;
  const estimating = useMemo(
    () =>
      maxZoom === undefined
        ? undefined
        : () => Promise.all([ask('maps.estimate', { id, bounds, maxZoom }), ask('maps.freeDisk')]),
    [id, bounds, maxZoom],
  );
  const estimate = useAnswer(estimating, ESTIMATE_PAUSE_MS);
  const [bytes = 0, free = 0] = estimate.value ?? [];
  const mayStart =
    estimate.value && bytes < free && name.trim() && (keeping === 'free' || isPermitted);
  const start = async (): Promise<void> => {
    await ask('maps.keep', { id, bounds, maxZoom: maxZoom ?? 0, name, isPermitted });
    await maps.refresh();
    onClose();
  };
  const failure = error ?? estimate.error;
  return (
    <Dialog
      title="Keep this area offline"
      size="medium"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button variant="primary" isDisabled={!mayStart || busy} onPress={() => attempt(start)}>
            Download
          </Button>
        </>
      }
    >
      <TextField
        label="Name"
        autoFocus
        value={name}
        maxLength={MAX_NAME_LENGTH}
        onChange={setName}
      />
      <Choices
        label="Area"
        value={which}
        onChange={setWhich}
        options={[
          { id: 'view', name: 'What the map shows', hint: describeArea(areas.view) },
          {
            id: 'notes',
            name: 'Around the listed notes',
            hint: areas.notes && describeArea(areas.notes),
            disabled: !areas.notes,
          },
        ]}
      />
      {level ? (
        <div>
          <div className="maps-choice">
            <span>Detail</span>
            <Select
              label="Detail"
              value={String(level.zoom)}
              onChange={(zoom) => setWantedZoom(Number(zoom))}
              options={levels.map(({ zoom }) => ({
                id: String(zoom),
                name: `To zoom ${zoom}: ${describeDetail(facts, zoom)}`,
              }))}
            />
          </div>
          <p className="muted" role="status" aria-label="Estimate">
            {plural(level.tiles, 'tile')}
            {estimate.value &&
              `, about ${formatBytes(bytes)}. The disk has ${formatBytes(free)} free.`}
            {!estimate.value && !estimate.error && '. Estimating their size…'}
          </p>
        </div>
      ) : (
        <Notice tone="warning">
          {clip(bounds, facts.bounds).length === 0
            ? `“${facts.name}” does not cover this area. It covers ${describeArea(facts.bounds)}.`
            : 'This area is too large to keep. Zoom in, and try again.'}
        </Notice>
      )}
      {bytes > free && (
        <Notice tone="warning">That does not fit. Choose less detail or a smaller area.</Notice>
      )}
      {keeping === 'if-permitted' && (
        <Checkbox isSelected={isPermitted} onChange={setPermitted}>
          The terms of {host} permit downloading its tiles for offline use
        </Checkbox>
      )}
      {failure && <Notice tone="danger">{failure}</Notice>}
    </Dialog>
  );
}
