import type { Row } from '../sheet';
import type { Spot } from './cells';

const LABEL =
  /^\s*((grand )?totals?|totale|totaal|sum|summe|gesamt\p{L}*|suma|somme|average|mean|mittelwert|moyenne|итого|всего|合计|合計|합계):?\s*$/iu;

/** Spots a footer that adds up the coordinates too. The label alone could be a petrol station. */
export class Totals {
  private count = 0;
  private first = 0;
  private second = 0;

  /** To be asked about each row with a position, in order. */
  isTotal({ cells }: Row, { first, second }: Spot): boolean {
    // A sum has no hemisphere beside it.
    const gap = (stated: number, sum: number): number => Math.abs(Math.abs(stated) - Math.abs(sum));
    const isNear = (share: number, within: number): boolean =>
      gap(first, this.first / share) + gap(second, this.second / share) <= within;
    const addsUp = this.count > 1 && (isNear(1, 1) || isNear(this.count, 1e-6));
    if (addsUp && cells.some((cell) => LABEL.test(cell))) return true;
    this.count++;
    this.first += first;
    this.second += second;
    return false;
  }
}
