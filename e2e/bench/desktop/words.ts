const WORDS = ['kalo', 'miru', 'tesa', 'boni', 'duve'];

/** What to type in a round. Each letter narrows the result. */
export const wordOf = (round: number): string => WORDS[round % WORDS.length] ?? '';
