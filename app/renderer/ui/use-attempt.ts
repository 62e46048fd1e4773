import { useState } from 'react';
import { messageOf } from '../../shared/notes/text';

interface Attempt {
  readonly attempt: (work: () => Promise<unknown>) => void;
  readonly busy: boolean;
  /** Why the last attempt failed. */
  readonly error: string | null;
}

/** The busy and failed states of something that a dialog does. */
export function useAttempt(): Attempt {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);
  const attempt = (work: () => Promise<unknown>): void => {
    if (busy) return;
    setBusy(true);
    setError(null);
    work()
      .catch((failure: unknown) => {
        setError(messageOf(failure));
      })
      .finally(() => {
        setBusy(false);
      });
  };
  return { attempt, busy, error };
}
