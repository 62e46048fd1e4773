export interface ClosingSteps {
  /** Sends `closing`; false when no page is listening. */
  askPage(): boolean;
  /** Whether main holds something of a page's that is not on disk. */
  holdsUnsaved(): boolean;
  /** Resolves to true if the user wants to close although edits are not saved. Null: no page can count them. */
  confirmLoss(unsaved: number | null): Promise<boolean>;
  close(): void;
}

const PATIENCE_MS = 10_000;

/** Lets the page save before its window goes, but never waits for ever. */
export class Closing {
  private phase: 'open' | 'asking' | 'confirming' | 'closed' = 'open';
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly steps: ClosingSteps) {}

  request(): void {
    if (this.phase !== 'open') return;
    if (!this.steps.askPage()) return this.answerForPage();
    this.phase = 'asking';
    this.timer = setTimeout(() => this.answerForPage(), PATIENCE_MS);
  }

  async answer(unsaved: number | null): Promise<void> {
    if (this.phase === 'confirming' || this.phase === 'closed') return;
    clearTimeout(this.timer);
    this.phase = 'confirming';
    const agreed = unsaved === 0 || (await this.steps.confirmLoss(unsaved).catch(() => false));
    if (agreed) this.close();
    else this.phase = 'open';
  }

  private answerForPage(): void {
    void this.answer(this.steps.holdsUnsaved() ? null : 0);
  }

  private close(): void {
    this.phase = 'closed';
    this.steps.close();
  }
}
