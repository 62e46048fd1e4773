import { RE2JS } from 're2js';
import { messageOf } from '../notes/text';

/** Matching costs the text's length times the program's, so the program is bounded too. */
const MAX_PROGRAM_SIZE = 1000;

/** Compiles a user's regular expression for RE2, which never backtracks. Returns the fault as text. */
export function compilePattern(source: string, ignoreCase: boolean): RE2JS | string {
  try {
    const pattern = RE2JS.compile(source, ignoreCase ? RE2JS.CASE_INSENSITIVE : 0);
    return pattern.programSize() > MAX_PROGRAM_SIZE
      ? 'This pattern is too large. Use smaller repeat counts.'
      : pattern;
  } catch (error) {
    if (/\(\?<?[=!]|\\[1-9]/.test(source))
      return 'Patterns cannot look around or refer back to groups.';
    return `This is not a valid pattern (${messageOf(error).replace(/^error parsing regexp: /, '')}).`;
  }
}
