import type { Draft } from '../records/draft';
import type { Intake } from '../records/intake';

export const isVersionUrl = (url = ''): boolean => /\/api\/0\.6\/notes\/\d+\/\d+/.test(url);

/** A Cairn server's history lists a note once for each version, the oldest first. */
export class Versions {
  private readonly latest = new Map<string | undefined, Draft>();

  constructor(private readonly intake: Intake) {}

  add(draft: Draft): void {
    const earlier = this.latest.get(draft.source);
    if (earlier) this.intake.skip(earlier.where, 'A later version of this note follows.');
    this.latest.set(draft.source, draft);
  }

  finish(): void {
    for (const draft of this.latest.values()) this.intake.add(draft);
  }
}
