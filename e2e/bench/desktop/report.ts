import { formatCount } from '../../../app/shared/notes/text';
import { median, printTable, type Figures } from '../figures';

export type BaselineFigure = 'import' | 'tag' | 'undo' | 'search' | 'launch' | 'sync';
export type Figure =
  | BaselineFigure
  | 'launchSynced'
  | 'launchWorn'
  | 'preview'
  | 'tagAll'
  | 'share'
  | 'scrollTask'
  | 'syncTask'
  | 'heap'
  | 'heapSynced';

const COMPARED: readonly [string, Figure, BaselineFigure, aim: number][] = [
  ['Import the .osn file', 'import', 'import', 5],
  ['Tag a tenth of the notes', 'tag', 'tag', 20],
  ['Undo that', 'undo', 'undo', 20],
  ['Keystroke to results', 'search', 'search', 50],
  ['Launch, notes synced', 'launchSynced', 'launch', 1.8],
  ['Launch, notes never synced', 'launch', 'launch', 1.8],
  ['First sync', 'sync', 'sync', 3],
];

const OTHERS: readonly [string, Figure, unit: string, aim?: number][] = [
  ['Preview of tagging a tenth', 'preview', 'ms'],
  ['Tag all notes', 'tagAll', 'ms'],
  ['Tagging a tenth shows on a second desktop', 'share', 'ms', 2000],
  ['Longest task while scrolling (0: under 50)', 'scrollTask', 'ms', 50],
  ['Longest task in the first sync (0: under 50)', 'syncTask', 'ms', 50],
  ['Heap, notes synced', 'heapSynced', 'MB', 250],
  ['Heap, notes never synced', 'heap', 'MB', 250],
];
const WORN_LAUNCH_AIM = 1.3;

function describe(samples: readonly number[], unit = 'ms'): string {
  if (samples.length === 0) return '';
  const whole = (value: number): string => formatCount(Math.round(value));
  const range = ` (${whole(Math.min(...samples))}–${whole(Math.max(...samples))})`;
  return `${whole(median(samples))} ${unit}${samples.length > 1 ? range : ''}`;
}

const verdict = (isMet: boolean): string => (isMet ? 'met' : 'missed');

export function printReport(ours: Figures<Figure>, baseline: Figures<BaselineFigure>): void {
  const isMeasured = ([, name]: readonly [string, Figure, ...unknown[]]): boolean =>
    ours.of(name).length > 0;
  const compared = COMPARED.filter(isMeasured).map(([label, name, theirs, aim]) => {
    const row = [label, describe(ours.of(name)), describe(baseline.of(theirs))];
    const ratio = median(baseline.of(theirs)) / median(ours.of(name));
    return ratio ? [...row, `${ratio.toFixed(1)}×`, `${aim}×`, verdict(ratio >= aim)] : row;
  });
  printTable([['Median (range)', 'Cairn', 'Baseline', 'Faster by', 'Aim'], ...compared]);

  const others = OTHERS.filter(isMeasured).map(([label, name, unit, aim]) => {
    const row = [label, describe(ours.of(name), unit)];
    return aim
      ? [...row, `${formatCount(aim)} ${unit}`, verdict(median(ours.of(name)) <= aim)]
      : row;
  });
  const wear = median(ours.of('launchWorn')) / median(ours.of('launchSynced'));
  if (wear)
    others.push([
      'Launch after twenty bulk edits',
      `${describe(ours.of('launchWorn'))}, ${wear.toFixed(2)}× of before`,
      `${WORN_LAUNCH_AIM}×`,
      verdict(wear <= WORN_LAUNCH_AIM),
    ]);
  printTable([['Median (range)', 'Cairn', 'Aim at 100,000'], ...others]);
}
