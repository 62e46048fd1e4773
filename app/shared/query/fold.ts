import type { Note } from '../notes/note';

const LETTERS_WITHOUT_PARTS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ł: 'l',
  ħ: 'h',
  ı: 'i',
  þ: 'th',
  ς: 'σ',
};

// Accents of the Latin, Greek and Cyrillic scripts, and the optional points of Hebrew and Arabic.
// The marks of other scripts, such as Devanagari's vowels, are letters in their own right.
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u05c1\u05c2]|[\u064b-\u065f]|\u0670/g;

/** Text as searches compare it: without case, accents or width. */
export function fold(text: string): string {
  if (!/[\u0080-\uffff]/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[ßæœøđðłħıþς]/g, (letter) => LETTERS_WITHOUT_PARTS[letter] ?? letter)
    .normalize('NFC');
}

/** What words are looked for in: the description, the comments and the tags' values. */
export function searchableText(note: Note): string {
  const comments = note.comments
    .filter((comment) => !comment.withdrawn)
    .map((comment) => comment.text);
  // Notes cannot hold a NUL, so no phrase runs from one text into the next.
  const texts = [note.description, ...comments, ...note.tags.map((tag) => tag[1])].join('\0');
  return fold(texts).replace(/\s\s+|[^\S ]/g, ' ');
}
