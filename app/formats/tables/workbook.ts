import { FormatError } from '../error';
import { quote } from '../records/draft';
import type { Intake } from '../records/intake';

/** The sheet that the user names, or else all that are not hidden. */
export function chooseSheets<Part extends { readonly name: string; readonly isHidden: boolean }>(
  sheets: readonly Part[],
  wanted: string | undefined,
  intake: Intake,
): Part[] {
  if (wanted === undefined) {
    for (const { name, isHidden } of sheets)
      if (isHidden) intake.finding(`The hidden sheet ${quote(name)} was left out.`);
    return sheets.filter(({ isHidden }) => !isHidden);
  }
  const sheet = sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (sheet) return [sheet];
  const names = sheets.map(({ name }) => quote(name)).join(', ');
  throw new FormatError(`The workbook has no sheet ${quote(wanted)}. Choose one of ${names}.`);
}
