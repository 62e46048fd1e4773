const WORD = /[\p{L}\p{N}\p{M}]+/gu;

/** The Snowball project's English stop words, which PostgreSQL leaves out of its index. */
const STOP_WORDS = new Set(
  `a about above after again against all am an and any are as at be because been before being below
  between both but by can did do does doing don down during each few for from further had has have
  having he her here hers herself him himself his how i if in into is it its itself just me more
  most my myself no nor not now of off on once only or other our ours ourselves out over own s same
  she should so some such t than that the their theirs them themselves then there these they this
  those through to too under until up very was we were what when where which while who whom why
  will with you your yours yourself yourselves`.split(/\s+/),
);

export const wordsOf = (text: string): string[] => text.toLowerCase().match(WORD) ?? [];

/** The words that a search looks for. None of them can hold an operator of either engine. */
export const searchWords = (text: string): string[] =>
  [...new Set(wordsOf(text))].filter((word) => !STOP_WORDS.has(word));
