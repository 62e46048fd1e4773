import type { Edit } from '../../shared/changes/change';
import { isFullPart } from '../../shared/changes/parts';

const [QUOTE, COMMA, COLON, BACKSLASH] = [0x22, 0x2c, 0x3a, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const HEX = Buffer.from('0123456789abcdef');
/** The most that one UTF-16 unit takes, as `\uXXXX`. */
const ESCAPE_BYTES = 6;
/** Enough for the punctuation around any one value. */
const SPARE_BYTES = 16;

/**
 * Gathers edits into parts as `PartWriter` does, but as bytes of ASCII JSON. They pass between
 * threads without a copy, and make strings that the engine keeps at one byte a character. It takes
 * a third of the time of `JSON.stringify` and escaping afterwards.
 */
export class PartEncoder {
  private bytes = new Uint8Array(1 << 16);
  private at = 0;
  private edits = 0;

  /** Returns a part when this edit fills one. */
  add(edit: Edit): Uint8Array<ArrayBuffer> | undefined {
    this.byte(this.edits++ === 0 ? OPEN_LIST : COMMA);
    this.value(edit);
    return isFullPart(this.edits, this.at) ? this.flush() : undefined;
  }

  flush(): Uint8Array<ArrayBuffer> | undefined {
    if (this.edits === 0) return undefined;
    this.byte(CLOSE_LIST);
    const part = this.bytes.slice(0, this.at);
    this.at = this.edits = 0;
    return part;
  }

  private value(value: unknown): void {
    if (typeof value === 'string') this.text(value);
    else if (Array.isArray(value)) this.list(value);
    else if (typeof value === 'object' && value) this.object(value as Record<string, unknown>);
    else
      this.word(typeof value === 'number' || typeof value === 'boolean' ? String(value) : 'null');
  }

  private list(items: readonly unknown[]): void {
    this.byte(OPEN_LIST);
    for (let index = 0; index < items.length; index++) {
      if (index > 0) this.byte(COMMA);
      this.value(items[index]);
    }
    this.byte(CLOSE_LIST);
  }

  private object(members: Record<string, unknown>): void {
    this.byte(OPEN_OBJECT);
    const start = this.at;
    for (const name in members) {
      const member = members[name];
      if (member === undefined) continue;
      if (this.at > start) this.byte(COMMA);
      this.text(name);
      this.bytes[this.at++] = COLON;
      this.value(member);
    }
    this.byte(CLOSE_OBJECT);
  }

  private text(text: string): void {
    const { length } = text;
    const bytes = this.reserve(length * ESCAPE_BYTES);
    let { at } = this;
    bytes[at++] = QUOTE;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x20 && code < 0x7f) {
        if (code === QUOTE || code === BACKSLASH) bytes[at++] = BACKSLASH;
        bytes[at++] = code;
        continue;
      }
      bytes[at++] = BACKSLASH;
      bytes[at++] = 0x75;
      for (let shift = 12; shift >= 0; shift -= 4) bytes[at++] = HEX[(code >> shift) & 15] ?? 0;
    }
    bytes[at] = QUOTE;
    this.at = at + 1;
  }

  private word(word: string): void {
    const bytes = this.reserve(word.length);
    for (let index = 0; index < word.length; index++) bytes[this.at++] = word.charCodeAt(index);
  }

  private byte(code: number): void {
    this.reserve(1)[this.at++] = code;
  }

  private reserve(count: number): Uint8Array {
    const needed = this.at + count + SPARE_BYTES;
    if (needed <= this.bytes.length) return this.bytes;
    const larger = new Uint8Array(needed * 2);
    larger.set(this.bytes);
    return (this.bytes = larger);
  }
}
