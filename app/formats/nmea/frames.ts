/** One sentence, without its `$` and its checksum. */
export interface Frame {
  /** The first is the talker and the type, such as `GNGGA`. */
  readonly fields: readonly string[];
  readonly hasChecksum: boolean;
}

/** Printable ASCII but for `$` and `*`, up to a checksum or the end of the line. */
const SENTENCE = /\$([A-Z][A-Z\d]{2,9},[ -#%-)+-~]{0,400})(?:\*([\da-fA-F]{2})|(?=[\t\r\n$]))/g;
const MAX_LENGTH = 420;

export function checksumOf(body: string): number {
  let sum = 0;
  for (let at = 0; at < body.length; at++) sum ^= body.charCodeAt(at);
  return sum;
}

/** Finds sentences wherever they are: after a logger's prefix, between binary messages, across chunks. */
export class Framer {
  /** How many sentences were whole, and how many were dropped for a wrong checksum. */
  sound = 0;
  damaged = 0;
  private rest = '';

  push(bytes: Buffer): Frame[] {
    // Without its zeros, ASCII that was saved as UTF-16 is ASCII again.
    const text = this.rest + bytes.toString('latin1').replaceAll('\0', '');
    const frames: Frame[] = [];
    let end = 0;
    for (const { 0: whole, 1: body = '', 2: checksum, index } of text.matchAll(SENTENCE)) {
      end = index + whole.length;
      if (checksum && parseInt(checksum, 16) !== checksumOf(body)) this.damaged++;
      else frames.push({ fields: body.split(',').map((f) => f.trim()), hasChecksum: !!checksum });
    }
    const start = text.lastIndexOf('$');
    this.rest = start >= end && text.length - start < MAX_LENGTH ? text.slice(start) : '';
    this.sound += frames.length;
    return frames;
  }
}
