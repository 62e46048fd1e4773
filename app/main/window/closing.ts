export interface ClosingSteps {
  /** Sends `closing`; false when no page is listening. */
  askPage(): boolean;
  /** Resolves to true if the user wants to close although edits are not saved. */
  confirmLoss(unsaved: number): Promise<boolean>;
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
    if (!this.steps.askPage()) return this.close();
    this.phase = 'asking';
    this.timer = setTimeout(() => this.close(), PATIENCE_MS);
  }

  async answer(unsaved: number): Promise<void> {
    if (this.phase === 'confirming' || this.phase === 'closed') return;
    clearTimeout(this.timer);
    this.phase = 'confirming';
    const agreed = unsaved === 0 || (await this.steps.confirmLoss(unsaved).catch(() => false));
    if (agreed) this.close();
    else this.phase = 'open';
  }

  private close(): void {
    this.phase = 'closed';
    this.steps.close();
  }
}
