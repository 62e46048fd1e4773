import { useEffect, useState } from 'react';
import { messageOf } from '../../shared/notes/text';

type Answer<T> = { readonly value?: T; readonly error?: string };

/** Asks whenever the question changes, after `pauseMs`. Empty until that question is answered. */
export function useAnswer<T>(question: (() => Promise<T>) | undefined, pauseMs = 0): Answer<T> {
  const [last, setLast] = useState<Answer<T> & { question: unknown }>();
  useEffect(() => {
    if (!question) return undefined;
    let isCurrent = true;
    const settle = (answer: Answer<T>): void => {
      if (isCurrent) setLast({ ...answer, question });
    };
    const timer = setTimeout(() => {
      question().then(
        (value) => settle({ value }),
        (error: unknown) => settle({ error: messageOf(error) }),
      );
    }, pauseMs);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [question, pauseMs]);
  return last && last.question === question ? last : {};
}
