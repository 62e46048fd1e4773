/** The code of a key that an input method took. The one that starts a composition has no other mark. */
const TAKEN_KEY_CODE = 229;

/**
 * While an input method composes text, as for Japanese or Chinese, Enter, Escape and the arrows are
 * its own. This stops its keys before any handler, React Aria's too, so none needs to check.
 * Must run before anything else listens on the window.
 */
export function leaveKeysToInputMethods(): void {
  const stop = (event: KeyboardEvent): void => {
    if (!event.isComposing && Reflect.get(event, 'keyCode') !== TAKEN_KEY_CODE) return;
    event.stopImmediatePropagation();
    // Chromium would empty a search field.
    if (event.key === 'Escape') event.preventDefault();
  };
  for (const type of ['keydown', 'keyup'] as const) window.addEventListener(type, stop, true);
}
