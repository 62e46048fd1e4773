import type { GpsStatus } from '../../shared/gps/bridge';
import { isMeasured, MAX_FRESH_AGE, QUALITIES, type Fix } from '../../shared/gps/fix';
import { formatAccuracy, formatAge } from '../../shared/gps/words';

/** What is known of the position at one moment. */
export interface Reading {
  readonly status: GpsStatus;
  /** The source's latest, however old. */
  readonly fix?: Fix;
  /** Of the fix, in whole seconds. */
  readonly age: number;
  /** Whether the fix may place a note without a question. */
  readonly isFresh: boolean;
}

export function readingOf(status: GpsStatus, ageInMs: number): Reading {
  const fix = status.last?.fix;
  const age = Math.floor(ageInMs / 1000);
  const isFresh =
    !!fix &&
    isMeasured(fix.quality) &&
    !status.isLost &&
    !status.last.isUnproven &&
    ageInMs <= MAX_FRESH_AGE * 1000;
  return { status, fix, age, isFresh };
}

export interface Verdict {
  /** For the top bar. */
  readonly summary: string;
  readonly detail: string;
  readonly tone: 'neutral' | 'good' | 'accent' | 'warning';
}

export function judge(reading: Reading): Verdict {
  const { status, fix, isFresh } = reading;
  if (!status.source)
    return { summary: 'GPS', detail: 'No receiver is connected.', tone: 'neutral' };
  if (!fix || !isFresh) return { ...whyNotFresh(reading), tone: 'warning' };
  const isReplay = status.source.kind === 'replay';
  const kind = isReplay ? 'Replay' : QUALITIES[fix.quality].short;
  return {
    summary: fix.accuracy ? `${kind} ${formatAccuracy(fix.accuracy)}` : `${kind} fix`,
    detail: isReplay ? 'This position comes from a log.' : 'The fix is fresh.',
    tone: isReplay ? 'accent' : 'good',
  };
}

function whyNotFresh({ status, fix, age }: Reading): Omit<Verdict, 'tone'> {
  const { link, problem = '', isLost } = status;
  const old = fix && (status.last?.isUnproven ? 'Fix may be old' : `Fix ${formatAge(age)} old`);
  if (link === 'ended') return { summary: 'Replay ended', detail: problem || 'The log has ended.' };
  if (link === 'connecting') return { summary: 'Connecting…', detail: 'Waiting for the receiver.' };
  if (link === 'retrying')
    return { summary: old ?? 'No receiver', detail: `${problem} Cairn keeps trying.` };
  if (!fix)
    return {
      summary: 'No fix yet',
      detail: 'The receiver is looking for satellites. It needs a clear view of the sky.',
    };
  const summary = age >= MAX_FRESH_AGE ? old : undefined;
  if (isLost)
    return {
      summary: summary ?? 'Fix lost',
      detail: 'The receiver has lost its fix. It needs a clear view of the sky.',
    };
  if (status.last?.isUnproven)
    return {
      summary: 'Fix may be old',
      detail: 'The receiver has sent only this one position, and may have stored it long ago.',
    };
  return summary
    ? { summary, detail: 'The receiver has sent no new position.' }
    : {
        summary: QUALITIES[fix.quality].short,
        detail: 'The receiver says that satellites did not give this position.',
      };
}
