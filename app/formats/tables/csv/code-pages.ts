import { analyse } from 'chardet';
import iconv from 'iconv-lite';

/** A code page, and how the languages that are written in it look. */
interface CodePage {
  readonly encoding: string;
  /** The names that the statistical detector has for it and its near twins. */
  readonly detectedAs?: RegExp;
  /** Whether a run of letters and non-ASCII signs could be a word. */
  isWord(word: string): boolean;
  /** For each language, whether a letter is one of its usual ones. */
  readonly languages: readonly ((letter: string) => boolean)[];
  /** Rarely met, so it has to fit better than the others. */
  readonly isRare?: boolean;
}

const among =
  (letters: string) =>
  (letter: string): boolean =>
    letters.includes(letter.toLowerCase());
const inScript =
  (script: RegExp) =>
  (letter: string): boolean =>
    script.test(letter);

/** Standards for East Asian text put the everyday characters first. */
const upTo =
  (encoding: string, low: number, high: number) =>
  (letter: string): boolean => {
    const [lead = 0, trail = 0] = iconv.encode(letter, encoding);
    const isExtension = /gbk|949|euc/.test(encoding) && trail < 0xa1;
    return lead >= low && lead <= high && !isExtension;
  };

const SIGNS = /[\u00a0’‘“”„«»–—…•·´°€№]|^[£§©±¿¡µ×Ø]|[²³ºª®™½¼£×]$/g;
const CASED = /^(\p{Lu}?\p{Ll}*|[\p{Lu}ß]+|(\p{Lu}?\p{Ll}+)([A-Z]\p{Ll}*)+|[A-Z]+\p{Ll}+)$/u;

const wordOf =
  (shape: RegExp) =>
  (word: string): boolean =>
    word
      .split(SIGNS)
      .every(
        (part) => part === '' || /^[a-z]+$/i.test(part) || (shape.test(part) && CASED.test(part)),
      );

const isLatin = wordOf(/^(?!.*\P{ASCII}{5})(?!\P{ASCII}{3,}$)\p{sc=Latin}+$/u);
const isCyrillic = wordOf(/^(?![ьыъ])\p{sc=Cyrillic}+$/iu);
const isCaseless =
  (script: RegExp) =>
  (word: string): boolean =>
    script.test(word.replace(SIGNS, ''));
/** Latin text read in pairs of bytes has lone ideographs beside ASCII letters. */
const isEastAsian = (word: string): boolean =>
  !/[\uFFFD\p{Co}\p{Cc}]/u.test(word) && !(/[a-z]/i.test(word) && !/\P{ASCII}{2}/u.test(word));

const WESTERN = [
  'äöüßé',
  'àâçéèêëîïôùûüœ',
  'áéíóúñü',
  'áàâãçéêíóôõú',
  'àèéìòù',
  'åäöé',
  'æøåé',
  'áéíóúýþðæö',
  'àçèéíïòóúü',
].map(among);
const CENTRAL = [
  'ąćęłńóśźż',
  'áčďéěíňóřšťúůýž',
  'áäčďéíĺľňóôŕšťúýž',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţ',
].map(among);
const CYRILLIC = [inScript(/[а-яё]/i), inScript(/[а-щьюяєіїґ]/i), inScript(/[а-ик-шђјљњћџ]/i)];

const page = (
  encoding: string,
  isWord: CodePage['isWord'],
  languages: CodePage['languages'],
  detectedAs?: RegExp,
): CodePage => ({ encoding, isWord, languages, detectedAs });

const rare = (codePage: CodePage): CodePage => ({ ...codePage, isRare: true });

const CODE_PAGES: readonly CodePage[] = [
  page('windows-1252', isLatin, WESTERN, /1252|8859-1$/),
  page('windows-1250', isLatin, CENTRAL, /1250|8859-2/),
  page('windows-1254', isLatin, [inScript(/[çÇğĞıİöÖşŞüÜâ]/)], /1254|8859-9/),
  rare(page('windows-1257', isLatin, ['ąčęėįšųūž', 'āčēģīķļņšūž', 'äöõüšž'].map(among))),
  rare(page('iso-8859-2', isLatin, CENTRAL)),
  rare(page('cp850', isLatin, WESTERN)),
  rare(page('macintosh', isLatin, WESTERN)),
  page('windows-1251', isCyrillic, CYRILLIC, /1251/),
  rare(page('koi8-r', isCyrillic, CYRILLIC, /KOI8/)),
  rare(page('cp866', isCyrillic, CYRILLIC)),
  page(
    'windows-1253',
    wordOf(/^(?!.*ς.)(?!.*[άέήίόύώ].*[άέήίόύώ])\p{sc=Greek}+(?<!σ)$/u),
    [inScript(/[^ΐΰϊϋ]/)],
    /1253|8859-7/,
  ),
  page('windows-1255', isCaseless(/^(?!.*[ךםןףץ].)[א-ת]*$/), [inScript(/[א-ת]/)], /1255|8859-8/),
  page('windows-1256', isCaseless(/^(?!.*ة.)\p{scx=Arabic}*$/u), [inScript(/[ء-يپچژگک]/)], /1256/),
  rare(page('windows-874', isCaseless(/^(?![\p{M}ะา])\p{sc=Thai}*$/u), [inScript(/[ก-์]/)], /874/)),
  page('shift_jis', isEastAsian, [upTo('shift_jis', 0x81, 0x98)], /Shift_JIS/),
  page('gbk', isEastAsian, [upTo('gbk', 0xb0, 0xd7)], /GB18030/),
  page('cp949', isEastAsian, [upTo('cp949', 0xb0, 0xc8)], /EUC-KR/),
  page('big5', isEastAsian, [upTo('big5', 0xa4, 0xc6)], /Big5/),
  rare(page('euc-jp', isEastAsian, [upTo('euc-jp', 0xa4, 0xcf)], /EUC-JP/)),
];

export interface Reading {
  readonly encoding: string;
  /** A word from the text as it reads that way. */
  readonly example: string;
}

interface Trial extends Reading {
  readonly codePage: CodePage;
  readonly words: readonly string[];
  readonly score: number;
}

function attempt(bytes: Buffer, codePage: CodePage): Trial | [] {
  const { encoding, languages, isRare } = codePage;
  const runs = iconv.decode(bytes, encoding).match(/[a-zA-Z\u0080-\u{10ffff}]+/gu) ?? [];
  const words = [...new Set(runs)]
    .filter((run) => /\P{ASCII}/u.test(run) && run.length < 200)
    .slice(0, 500);
  const sound = words.filter((word) => codePage.isWord(word)).length / words.length;
  if (!(sound >= 0.85)) return [];
  const letters =
    words
      .join('')
      .replace(/[ºªµ]/g, '')
      .match(/(?!\p{ASCII})[\p{L}\p{M}]/gu) ?? [];
  const usual = Math.max(...languages.map((fits) => letters.filter(fits).length));
  const score = sound + (letters.length > 0 ? usual / letters.length : 1) - (isRare ? 0.15 : 0);
  const example = words.find((word) => word.length > 3) ?? words[0] ?? '';
  return { encoding, example, codePage, words, score };
}

/**
 * The code pages in which the text reads best: one if the evidence is good. Letter statistics need
 * more text than most tables have, so they only choose among the pages that give sound words.
 */
export function rankCodePages(bytes: Buffer): Reading[] {
  const trials = CODE_PAGES.flatMap((codePage) => attempt(bytes, codePage));
  const top = Math.max(...trials.map(({ score }) => score));
  const western = trials.find(({ encoding }) => encoding === 'windows-1252');
  // Western files mix languages, so a few foreign letters do not speak for another page.
  const close = trials
    .filter((trial) => trial.score >= top - (trial === western ? 0.35 : 0.08))
    .filter(
      (trial, index, all) =>
        all.findIndex(({ words }) => words.join() === trial.words.join()) === index,
    );
  if (close.length < 2) return close;

  const statistics = analyse(bytes);
  const confidence = ({ codePage }: Trial): number =>
    Math.max(
      0,
      ...statistics.map((match) => (codePage.detectedAs?.test(match.name) ? match.confidence : 0)),
    );
  const [best, second] = close.toSorted((a, b) => confidence(b) - confidence(a));
  if (!best || !second) return close;
  // A few ideographs say no more for being repeated.
  const isThin = [best, second].every(
    ({ codePage, words }) => codePage.isWord === isEastAsian && new Set(words.join('')).size < 10,
  );
  const isClear = !isThin && confidence(best) >= confidence(second) * 1.3 + 5;
  const fitsBest = western !== undefined && western.score >= top - 0.02;
  if (best === western && (fitsBest || isClear)) return [western];
  if (isClear) return [best];
  if (fitsBest) return [western];
  // Korean also reads as Chinese, but Chinese of any length does not read as Korean.
  const korean = close.find(({ encoding }) => encoding === 'cp949');
  return korean && new Set(korean.words.join('')).size >= 10 ? [korean] : [best, second];
}
