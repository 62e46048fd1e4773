import { JSONParser } from '@streamparser/json';

/**
 * Says on which line a text stops being JSON, which `JSON.parse` often does not, or gives a member
 * a second time, which `JSON.parse` lets pass. Null if neither happens.
 */
export function jsonFault(text: string): string | null {
  const parser = new JSONParser();
  const paths = new Set<string>();
  const repeated: string[] = [];
  parser.onValue = ({ key, stack }): void => {
    const path = JSON.stringify([...stack.map((level) => level.key), key]);
    if (paths.has(path)) repeated.push(String(key));
    paths.add(path);
  };
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    try {
      parser.write(`${line}\n`);
    } catch {
      return `Line ${index + 1} is not valid JSON. Look there and just before for a missing or extra comma, quote or bracket.`;
    }
    if (repeated.length > 0) return `Line ${index + 1}: “${repeated[0] ?? ''}” is given twice.`;
  }
  return parser.isEnded ? null : 'The file ends too soon. A closing bracket is missing.';
}
