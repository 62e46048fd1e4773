export type FocusTarget = 'search' | 'list' | 'description' | 'newTag' | 'comment';

/** Lets a command send the keyboard to a field, even one that has yet to be drawn. */
export class Focus {
  private readonly elements = new Map<FocusTarget, HTMLElement>();
  private wanted: FocusTarget | undefined;

  request(target: FocusTarget): void {
    const element = this.elements.get(target);
    element?.focus();
    if (target === 'search' && element instanceof HTMLInputElement) element.select();
  }

  /** For a field that the next render replaces. */
  requestWhenDrawn(target: FocusTarget): void {
    this.wanted = target;
  }

  register(target: FocusTarget, element: HTMLElement): () => void {
    this.elements.set(target, element);
    if (this.wanted === target) {
      this.wanted = undefined;
      // A dialog that is closing keeps the focus until it has gone.
      element.focus();
      if (document.activeElement !== element)
        requestAnimationFrame(() => {
          element.focus();
        });
    }
    return () => {
      if (this.elements.get(target) === element) this.elements.delete(target);
    };
  }
}
