const escape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/**
 * The same JSON in ASCII alone. One wide character makes the engine keep a whole string at two
 * bytes a character, which doubles the cost of passing and storing a megabyte of notes.
 */
export const toAsciiJson = (json: string): string => json.replace(/[\u0080-\uffff]/g, escape);
