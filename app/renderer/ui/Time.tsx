import type { ReactNode } from 'react';

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export const formatMoment = (time: number): string => MOMENT.format(time);

/** The date and time, or with `brief` the date alone, or the time alone if it is today. */
export function Time({ at, brief }: { at: number; brief?: boolean }): ReactNode {
  const date = new Date(at);
  const short = date.toDateString() === new Date().toDateString() ? CLOCK : DAY;
  return <time dateTime={date.toISOString()}>{(brief ? short : MOMENT).format(date)}</time>;
}
