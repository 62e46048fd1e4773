/** Inside these, `&` and `<` mean nothing. */
const VERBATIM: Readonly<Record<string, string>> = {
  '<![CDATA[': ']]>',
  '<!--': '-->',
  '<?': '?>',
};
const OPENING_OR_STRAY =
  /<!\[CDATA\[|<!--|<\?|&(?!(?:amp|lt|gt|quot|apos|#\w{1,20});)|<(?=[\s\d=<>.,+-]|[\w.+-]{1,64}@|https?:\/\/)/g;
/** The next chunk decides what such an ending is. */
const UNDECIDED = /(?:&#?\w{0,20}|<(?:!-?|!\[[A-Z]{0,5}|[\w.+-]{0,64}|https?:\/?))$/;

/** Escapes each `&` and `<` that can only be text, as scripts and people leave them in XML. */
export class StrayMarks {
  private carried = '';
  private awaited?: string;

  constructor(
    private readonly pass: (xml: string) => void,
    private readonly onStray: (mark: string) => void,
  ) {}

  write(chunk: string): void {
    const text = this.carried + chunk;
    const undecided = text.length - (UNDECIDED.exec(text.slice(-65))?.[0].length ?? 0);
    let [passed, at] = [0, 0];
    for (;;) {
      if (this.awaited) {
        const end = text.indexOf(this.awaited, at);
        if (end < 0) break;
        at = end + this.awaited.length;
        this.awaited = undefined;
      }
      OPENING_OR_STRAY.lastIndex = at;
      const found = OPENING_OR_STRAY.exec(text);
      if (!found || found.index >= undecided) break;
      at = found.index + found[0].length;
      if ((this.awaited = VERBATIM[found[0]])) continue;
      this.pass(text.slice(passed, found.index) + (found[0] === '&' ? '&amp;' : '&lt;'));
      this.onStray(found[0]);
      passed = at;
    }
    const end = this.awaited ? Math.max(at, text.length - 2) : undecided;
    this.pass(text.slice(passed, end));
    this.carried = text.slice(end);
  }

  end(): void {
    this.pass(this.carried);
  }
}
