import { useEffect, useRef, type ReactNode } from 'react';
import { formatPosition, fromDegrees, toDegrees, type Position } from '../../shared/notes/position';
import { boundsOf, projectX, projectY } from '../map/clusters';
import type { ImportedPart } from './import-plan';

const [WIDTH, HEIGHT] = [450, 190];
const INSET = { left: WIDTH - 118, top: HEIGHT - 78, width: 112, height: 72 };
const MAX_POINTS = 3000;
/** In world widths: the closest that the main view and the inset come. */
const [CLOSEST, INSET_SPAN] = [2e-6, 0.09];

/** Dark enough for a white number, and bright enough for the dark theme's map. */
const GROUP_COLOURS = ['#1f6fd0', '#c2530a', '#8a4fd0', '#1c8048', '#c23a78', '#7a6a12'];

export const colourOfGroup = (index: number): string => GROUP_COLOURS[index] ?? 'gray';

type Groups = readonly (readonly Position[])[];

interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

let land: Promise<Path2D> | undefined;

/** In projected units. Fetched once, and only when a file is shown. */
async function loadLand(): Promise<Path2D> {
  const world = (await (await fetch('world.json')).json()) as GeoJSON.FeatureCollection;
  const path = new Path2D();
  for (const { geometry } of world.features)
    for (const ring of geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [])
      for (const [index, [lon = 0, lat = 0]] of ring.entries())
        path[index === 0 ? 'moveTo' : 'lineTo'](projectX(lon), projectY(lat));
  return path;
}

/** Call it while the file is still being read, when the page has time to spare. */
export const prepareLand = (): Promise<Path2D> => (land ??= loadLand());

/** Some of a file's notes, enough to draw. */
export function positionsIn(file: readonly ImportedPart[]): Position[] {
  const every = Math.ceil(file.reduce((sum, { edits }) => sum + edits.length, 0) / MAX_POINTS);
  return file.flatMap(({ edits }) =>
    edits.filter((_, index) => index % every === 0).flatMap(({ steps }) => steps[0]?.create ?? []),
  );
}

function drawDot(
  context: CanvasRenderingContext2D,
  [x, y]: [number, number],
  radius: number,
): void {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}

/** Beside its point, on alternate sides, so that two groups in one place both show. */
function drawNumber(
  context: CanvasRenderingContext2D,
  [x, y]: [number, number],
  number: number,
): void {
  const centre: [number, number] = [x + (number % 2 === 0 ? 11 : -11), y - 8];
  drawDot(context, centre, 8);
  Object.assign(context, { fillStyle: '#fff', font: '600 11px sans-serif', textAlign: 'center' });
  context.fillText(String(number), centre[0], centre[1] + 4);
}

function paint(
  canvas: HTMLCanvasElement,
  groups: Groups,
  isNumbered: boolean,
  outlines?: Path2D,
): void {
  const points = groups.flat();
  const context = canvas.getContext('2d');
  if (!context) return;
  const [west, south, east, north] = boundsOf(points);
  const [x, y] = [projectX((west + east) / 2), (projectY(north) + projectY(south)) / 2];
  const fitted =
    Math.max((east - west) / 360, ((projectY(south) - projectY(north)) * WIDTH) / HEIGHT, CLOSEST) *
    (isNumbered ? 1.5 : 1.2);
  // The stylesheet's colours, which follow the theme.
  const {
    backgroundColor: sea,
    color: pin,
    borderTopColor: border,
    caretColor: ground,
  } = getComputedStyle(canvas);

  const view = ({ left, top, width, height }: Frame, span: number): void => {
    const scale = width / span;
    // Close up, the overview's coasts are too far out to show.
    const showsLand = span > 1e-3;
    context.save();
    context.scale(canvas.width / WIDTH, canvas.height / HEIGHT);
    context.beginPath();
    context.rect(left, top, width, height);
    context.clip();
    Object.assign(context, { fillStyle: showsLand ? sea : ground, strokeStyle: border });
    context.fill();
    context.translate(left + width / 2, top + height / 2);
    for (const copy of showsLand && outlines ? [0, 1].filter((turn) => turn < x + span / 2) : []) {
      context.save();
      context.scale(scale, scale);
      context.translate(copy - x, -y);
      Object.assign(context, { fillStyle: ground, lineWidth: 0.6 / scale });
      if (outlines) for (const draw of ['fill', 'stroke'] as const) context[draw](outlines);
      context.restore();
    }
    context.strokeRect(-width / 2, -height / 2, width, height);
    const onCanvas = ({ lat, lon }: Position): [number, number] => {
      const offset = projectX(toDegrees(lon)) - x;
      return [(offset - Math.round(offset)) * scale, (projectY(toDegrees(lat)) - y) * scale];
    };
    for (const [index, group] of groups.entries()) {
      context.fillStyle = isNumbered ? colourOfGroup(index) : pin;
      for (const point of group) drawDot(context, onCanvas(point), points.length > 500 ? 1.5 : 3);
      if (isNumbered && group[0] && width === WIDTH)
        drawNumber(context, onCanvas(group[0]), index + 1);
    }
    context.restore();
  };
  view({ left: 0, top: 0, width: WIDTH, height: HEIGHT }, fitted);
  if (fitted < INSET_SPAN / 2) view(INSET, INSET_SPAN);
}

interface PointsMapProps {
  groups: Groups;
  /** For those who cannot see it, such as "the notes". */
  subject: string;
  /** Each group gets a colour and a number. */
  isNumbered?: boolean;
}

/** Where a file's notes lie, so that swapped or misprojected coordinates show before they are imported. */
export function PointsMap({ groups, subject, isNumbered = false }: PointsMapProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const points = groups.flat();
  useEffect(() => {
    const element = canvas.current;
    if (!element) return undefined;
    let isWanted = true;
    paint(element, groups, isNumbered);
    void prepareLand().then((outlines) => {
      if (isWanted) paint(element, groups, isNumbered, outlines);
    });
    return () => {
      isWanted = false;
    };
  }, [groups, isNumbered]);
  if (points.length === 0) return null;
  const [west, south, east, north] = boundsOf(points);
  const round = (degrees: number): number => Math.round(degrees * 100) / 100;
  const centre = formatPosition(
    fromDegrees(round((south + north) / 2), round((((west + east) / 2 + 180) % 360) - 180)),
  );
  return (
    <canvas
      ref={canvas}
      className="points-map"
      width={WIDTH * devicePixelRatio}
      height={HEIGHT * devicePixelRatio}
      role="img"
      aria-label={`Map of ${subject}, around ${centre}`}
    />
  );
}
