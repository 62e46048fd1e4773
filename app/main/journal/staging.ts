import type { ChangeHeader } from '../../shared/changes/header';
import { PlainError } from '../failure';
import type { Text } from './records';

/** Gathers the parts of the one change that is being saved, when they come in several messages. */
export class Staging {
  private id: string | undefined;
  private parts: string[] = [];

  add(id: string, index: number, parts: readonly string[]): void {
    const earlier = id === this.id ? this.parts.slice(0, index) : [];
    [this.id, this.parts] = [id, earlier.concat(parts)];
  }

  /** All the change's parts, given the last of them. */
  take(header: ChangeHeader, last: readonly Text[]): Text[] {
    const parts = [...(header.id === this.id ? this.parts : []), ...last];
    [this.id, this.parts] = [undefined, []];
    if (parts.length !== header.parts)
      throw new PlainError('Some of the change did not reach the journal. Try saving again.');
    return parts;
  }
}
