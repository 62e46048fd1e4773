export const isJson = (head: string): boolean => /^\p{Cc}?(\{\s*("|\}|$)|\[\s*[[{\]])/u.test(head);

const TOKEN = /"((?:[^"\\]|\\.)*)"(\s*:)?|[{}[\]]|"[^]*/g;
const MAX_DEPTH = 8;

/** What the start of a JSON text shows of its first value, to tell one dialect from another. */
export interface Outline {
  /** Whether a path like `.features[].geometry.x` matches. That of a `type` ends in `=` and its value. */
  has(path: RegExp): boolean;
  /** Another value follows the first. */
  readonly isLines: boolean;
}

export function outlineOf(head: string): Outline {
  const paths = new Set<string>();
  const open: string[] = [];
  let [path, roots] = ['', 0];
  for (const [token, text, colon] of isJson(head) ? head.matchAll(TOKEN) : []) {
    if (token === '{' || token === '[') {
      if (open.length === 0 && ++roots > 1) break;
      open.push((path += token === '[' ? '[]' : ''));
    } else if (token === '}' || token === ']') {
      open.pop();
      path = open.at(-1) ?? '';
    } else if (colon) {
      path = `${open.at(-1) ?? ''}.${text?.slice(0, 50) ?? ''}`;
      if (open.length <= MAX_DEPTH) paths.add(path);
    } else if (path.endsWith('.type')) paths.add(`${path}=${text ?? ''}`);
  }
  return { has: (sign) => [...paths].some((one) => sign.test(one)), isLines: roots > 1 };
}
