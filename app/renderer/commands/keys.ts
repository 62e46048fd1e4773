type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

/** Whether a key press is the one that an Electron accelerator names. */
export function matchesKeys(accelerator: string, press: KeyPress, isMac: boolean): boolean {
  const modifiers = accelerator.split('+');
  const key = modifiers.pop() ?? '';
  const [primary, other] = isMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  if (
    other ||
    primary !== modifiers.includes('CmdOrCtrl') ||
    press.altKey !== modifiers.includes('Alt')
  )
    return false;
  // Layouts differ in which punctuation needs Shift.
  if (/^\W$/.test(key)) return press.key === key;
  if (press.shiftKey !== modifiers.includes('Shift')) return false;
  if (isMac && key === 'Delete' && press.key === 'Backspace') return true;
  // On a layout without Latin letters, the key's place stands in for its letter.
  const typed = /^[^ -~]$/.test(press.key) ? press.code.replace(/^Key/, '') : press.key;
  return typed.toLowerCase() === key.toLowerCase();
}

/** The digit of a plain key press, also on layouts whose top row needs Shift for it. */
export function digitOf(press: KeyPress): string | undefined {
  if (press.ctrlKey || press.metaKey || press.altKey) return undefined;
  if (/^\d$/.test(press.key)) return press.key;
  return press.shiftKey ? undefined : /^Digit(\d)$/.exec(press.code)?.[1];
}

/** Whether the keys would type or edit text, and so belong to a field that has the focus. */
export const typesText = (accelerator: string): boolean =>
  accelerator === 'CmdOrCtrl+A' || !/CmdOrCtrl|^F\d+$/.test(accelerator);

export function keyNames(accelerator: string, isMac: boolean): string[] {
  const names: Record<string, string> = isMac
    ? { CmdOrCtrl: '⌘', Shift: '⇧', Alt: '⌥', Delete: '⌫' }
    : { CmdOrCtrl: 'Ctrl', Delete: 'Del' };
  return accelerator.split('+').map((part) => names[part] ?? part);
}
