import { checkRun } from '../../text/limits';

/** `next` is undefined for the last line. Lines are counted from 1. */
export type Rewrite = (line: string, next: string | undefined, number: number) => string;

/** Passes a text on with each line rewritten, and its line breaks as they were. */
export async function* rewriteLines(
  chunks: AsyncIterable<string>,
  rewrite: Rewrite,
): AsyncGenerator<string> {
  let [rest, number] = ['', 0];
  /** Lines and their breaks take turns in `parts`. */
  const rewritten = (parts: readonly string[], count: number): string => {
    let text = '';
    for (let at = 0; at < count; at += 2) {
      const next = at + 3 === parts.length && parts[at + 2] === '' ? undefined : parts[at + 2];
      text += rewrite(parts[at] ?? '', next, ++number) + (parts[at + 1] ?? '');
    }
    return text;
  };
  for await (const chunk of chunks) {
    rest += chunk;
    checkRun(rest.length, number + 1);
    if (!/[\r\n]/.test(chunk)) continue;
    const parts = rest.split(/(\r\n|\n|\r(?!$))/);
    // The last line may be unfinished, and the one before waits for it.
    const count = Math.max(0, parts.length - 3);
    rest = parts.slice(count).join('');
    if (count > 0) yield rewritten(parts, count);
  }
  const parts = rest.split(/(\r\n|\n|\r)/);
  yield rewritten(parts, parts.length);
}
