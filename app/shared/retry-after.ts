/** A wrong clock or a stray digit must not silence Cairn for days. */
const LONGEST_SECONDS = 3600;

/** How many seconds a `Retry-After` header asks for, by number or by date. 0 if it asks for none. */
export function secondsAskedBy(header: string | null | undefined): number {
  const asked = header ?? '';
  const seconds = Number.isNaN(Number(asked))
    ? (Date.parse(asked) - Date.now()) / 1000
    : Number(asked);
  return Math.min(Math.max(seconds || 0, 0), LONGEST_SECONDS);
}
