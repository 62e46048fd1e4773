import { BehaviorSubject } from 'rxjs';
import { messageOf } from '../../shared/notes/text';

export interface Toast {
  readonly text: string;
  readonly tone?: 'error';
  readonly action?: { readonly label: string; readonly run: () => void };
}

/** One passing message at a time: the newest is the one that matters. */
export class Toasts {
  readonly toast$ = new BehaviorSubject<Toast | null>(null);

  show(text: string, action?: Toast['action']): void {
    this.toast$.next({ text, action });
  }

  error(text: string): void {
    this.toast$.next({ text, tone: 'error' });
  }

  dismiss(): void {
    if (this.toast$.value) this.toast$.next(null);
  }

  reportFailure(work: Promise<unknown>): void {
    work.catch((error: unknown) => {
      this.error(messageOf(error));
    });
  }
}
