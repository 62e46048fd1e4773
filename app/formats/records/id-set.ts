const WORDS = 4;

/** A set of UUIDs at 16 bytes a slot: as strings, a million would take over 100 MB. */
export class IdSet {
  private slots = new Int32Array(1024 * WORDS);
  private used = new Uint8Array(1024);
  private size = 0;
  private readonly words = new Int32Array(WORDS);

  has(id: string): boolean {
    return this.used[this.find(this.pack(id))] === 1;
  }

  /** False if the id was there already. */
  add(id: string): boolean {
    if (!this.insert(this.pack(id))) return false;
    if (++this.size * 2 > this.used.length) this.grow();
    return true;
  }

  private pack(id: string): Int32Array {
    const { words } = this;
    for (let index = 0, digits = 0; index < id.length; index++) {
      const code = id.charCodeAt(index);
      if (code === 0x2d) continue;
      const word = digits++ >> 3;
      words[word] = ((words[word] ?? 0) << 4) | ((code & 15) + (code >> 6) * 9);
    }
    return words;
  }

  /** The slot that holds these words, or the free one where they belong. */
  private find(words: Int32Array): number {
    let hash = 0;
    for (const word of words) hash = Math.imul(hash ^ word ^ (hash >>> 15), 0x9e3779b1);
    const mask = this.used.length - 1;
    let slot = hash >>> Math.clz32(mask);
    while (this.used[slot] && words.some((word, i) => word !== this.slots[slot * WORDS + i]))
      slot = (slot + 1) & mask;
    return slot;
  }

  private insert(words: Int32Array): boolean {
    const slot = this.find(words);
    if (this.used[slot]) return false;
    this.used[slot] = 1;
    this.slots.set(words, slot * WORDS);
    return true;
  }

  private grow(): void {
    const { slots, used } = this;
    this.slots = new Int32Array(slots.length * 2);
    this.used = new Uint8Array(used.length * 2);
    used.forEach((isUsed, slot) => {
      if (isUsed) this.insert(slots.subarray(slot * WORDS, (slot + 1) * WORDS));
    });
  }
}
