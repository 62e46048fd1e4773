const MINUTE = 60_000;

const two = (number: number): string => String(number).padStart(2, '0');

/** `+02:00`, `UTC-3` or `Z` as milliseconds ahead of UTC; undefined for anything else. */
export function parseOffset(text: string): number | undefined {
  const plain = text.trim().replace(/^(UTC|GMT|Z)/i, '');
  if (plain === '') return text.trim() === '' ? undefined : 0;
  const [, sign, hours, minutes = 0] = /^([+−-])(\d\d?)(?::?([0-5]\d))?$/.exec(plain) ?? [];
  const offset = (Number(hours) * 60 + Number(minutes)) * MINUTE;
  if (!(offset <= 14 * 60 * MINUTE)) return undefined;
  return sign === '+' ? offset : 0 - offset;
}

/** Such as `UTC+05:30`. */
export function formatOffset(offset: number): string {
  const minutes = Math.round(Math.abs(offset) / MINUTE);
  if (minutes === 0) return 'UTC';
  return `UTC${offset < 0 ? '-' : '+'}${two(Math.floor(minutes / 60))}:${two(minutes % 60)}`;
}

/** Gives a zone's offset from what its clocks show, written as if that were UTC. */
export type Zone = (wallTime: number) => number;

/** An offset or a name like `Europe/Berlin`; by default this computer's. Undefined if unknown. */
export function zoneNamed(timeZone?: string): Zone | undefined {
  const fixed = parseOffset(timeZone ?? '');
  if (fixed !== undefined) return () => fixed;
  if (/^[+-]/.test(timeZone ?? '')) return undefined;
  try {
    const format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
    const at = (time: number): number =>
      parseOffset(format.format(time).split(' ').at(-1) ?? '') ?? 0;
    return (wallTime) => at(wallTime - at(wallTime));
  } catch {
    return undefined;
  }
}

/** Seconds, `M:SS` or `H:MM:SS`, with or without a sign, as seconds. */
export function parseClockError(text: string): number | undefined {
  const [, sign, digits] = /^([+−-]?)(\d{1,6}(?::[0-5]\d){0,2})$/.exec(text.trim()) ?? [];
  const seconds = digits?.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
  return seconds && sign !== '' && sign !== '+' ? -seconds : seconds;
}

/** Such as “2 h 5 min” or “40 s”. */
export function formatSpan(milliseconds: number): string {
  const seconds = Math.round(Math.abs(milliseconds) / 1000);
  const parts = [
    [Math.floor(seconds / 86_400), 'd'],
    [Math.floor(seconds / 3600) % 24, 'h'],
    [Math.floor(seconds / 60) % 60, 'min'],
    [seconds % 60, 's'],
  ] as const;
  const shown = parts.filter(([amount]) => amount > 0).slice(0, 2);
  return shown.map((part) => part.join(' ')).join(' ') || '0 s';
}
