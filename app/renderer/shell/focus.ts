export type FocusTarget =
  'search' | 'list' | 'tagPanel' | 'description' | 'newTag' | 'comment' | 'template';

/** Lets a command send the keyboard to a field, even one that has yet to be drawn. */
export class Focus {
  private readonly elements = new Map<FocusTarget, HTMLElement>();
  private wanted: FocusTarget | undefined;

  /** The field that has been typed in since it took the focus, and since the last edit was made. */
  typedIn: EventTarget | null = null;

  constructor() {
    const listen = (type: string, listener: (event: Event) => void): void => {
      window.addEventListener(type, listener, true);
    };
    listen('input', ({ target }) => (this.typedIn = target));
    listen('focusout', ({ target }) => {
      // Switching to another window is not leaving the field.
      if (document.activeElement !== target) this.typedIn = null;
    });
    // A field that did not appear at once must not take the keyboard from whatever the user does next.
    for (const type of ['keydown', 'compositionstart', 'pointerdown'])
      listen(type, () => (this.wanted = undefined));
  }

  /** Finishes the edit in the field that has the focus, as leaving it would. */
  finishTyping(): void {
    const field = document.activeElement;
    if (!(field instanceof HTMLElement) || !field.matches('[data-draft]')) return;
    field.blur();
    field.focus();
  }

  request(target: FocusTarget): void {
    const element = this.elements.get(target);
    element?.focus();
    if (target === 'search' && element instanceof HTMLInputElement) element.select();
  }

  /** For a field that the next render replaces. */
  requestWhenDrawn(target: FocusTarget): void {
    this.wanted = target;
  }

  /** For a field that may be missing, or behind a dialog, until what has just been asked for is drawn. */
  requestSoon(target: FocusTarget): void {
    this.request(target);
    if (document.activeElement !== this.elements.get(target))
      this.afterDialog(() => {
        this.request(target);
      });
  }

  /** A closing dialog hands the focus back in the next frame; `action` comes after that. */
  afterDialog(action: () => void): void {
    requestAnimationFrame(() => setTimeout(action));
  }

  register(target: FocusTarget, element: HTMLElement): () => void {
    this.elements.set(target, element);
    if (this.wanted === target) {
      this.wanted = undefined;
      this.requestSoon(target);
    }
    return () => {
      if (this.elements.get(target) === element) this.elements.delete(target);
    };
  }
}
