import { isAscii, isUtf8 } from 'node:buffer';
import { FormatError } from '../../error';
import type { Source } from '../../format';
import { quote } from '../../records/draft';
import type { Intake } from '../../records/intake';
import { decodeText, markedEncoding } from '../../text/decode';
import { rankCodePages } from './code-pages';

const EVIDENCE_BYTES = 32_000;

/** Throws if the file is not Unicode and its words do not show which code page it is in. */
export async function findEncoding(source: Source, intake: Intake): Promise<string> {
  const known = markedEncoding(source.start) ?? source.options.encoding;
  if (known) return known;
  if (await isAllUtf8(source)) return 'utf-8';

  const { lines, firstFault, utf8Lines } = await gatherEvidence(source);
  if (!firstFault) return 'utf-8';
  const ask = (cause: string): FormatError =>
    new FormatError(
      `The text at line ${firstFault.line} is not UTF-8, ${cause} Name its encoding, such as windows-1252, or save it as UTF-8.`,
      { need: 'encoding' },
    );
  if (utf8Lines * 2 >= lines.length)
    throw ask('though other lines are. It may be a mix of two files.');
  const [best, rival] = rankCodePages(Buffer.from(lines.join('\n'), 'latin1'));
  if (!best) throw ask(`and no usual code page makes words of ${quote(firstFault.text)}.`);
  if (rival)
    throw ask(
      `and could be ${quote(best.example)} in ${best.encoding} or ${quote(rival.example)} in ${rival.encoding}.`,
    );
  intake.finding(
    `The text is not UTF-8, and was read as ${best.encoding}: ${quote(best.example)}.`,
  );
  return best.encoding;
}

async function isAllUtf8(source: Source): Promise<boolean> {
  try {
    const chunks = decodeText(source.previewBytes(), 'utf-8');
    while (!(await chunks.next()).done);
    return true;
  } catch (error) {
    if (error instanceof FormatError && error.question.need === 'encoding') return false;
    if (error instanceof FormatError && /cut short at line/.test(error.message)) return false;
    throw error;
  }
}

interface Evidence {
  /** Those with more than ASCII, a character for each byte. */
  readonly lines: string[];
  utf8Lines: number;
  firstFault?: { readonly line: number; readonly text: string };
}

async function gatherEvidence(source: Source): Promise<Evidence> {
  const evidence: Evidence = { lines: [], utf8Lines: 0 };
  let [line, size, rest] = [0, 0, ''];
  const add = (text: string): void => {
    line++;
    const bytes = Buffer.from(text, 'latin1');
    if (isAscii(bytes)) return;
    const isValid = isUtf8(bytes);
    if (!isValid)
      evidence.firstFault ??= { line, text: /\w{0,20}[\x80-\xff]\S*/.exec(text)?.[0] ?? '' };
    if (size > EVIDENCE_BYTES) return;
    if (isValid) evidence.utf8Lines++;
    evidence.lines.push(text);
    size += text.length;
  };
  for await (const chunk of source.previewBytes()) {
    const lines = (rest + chunk.toString('latin1')).split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop()?.slice(-1e6) ?? '';
    lines.forEach(add);
    if (size > EVIDENCE_BYTES && evidence.firstFault) return evidence;
  }
  add(rest);
  return evidence;
}
