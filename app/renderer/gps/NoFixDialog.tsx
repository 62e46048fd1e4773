import type { ReactNode } from 'react';
import { isMeasured } from '../../shared/gps/fix';
import { formatAge } from '../../shared/gps/words';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { FixFacts } from './FixFacts';
import { judge } from './reading';

/** Asks where a new note goes when there is no fresh fix. It stays live, so one can wait for a fix in it. */
export function NoFixDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { gps } = useApp();
  const reading = useValue(gps.reading$);
  const { status, fix, age, isFresh } = reading;
  // One that satellites did not give may be quite new, and so may an unproven one.
  const isOld = fix && isMeasured(fix.quality) && !status.last?.isUnproven;
  const advice = isOld
    ? `The last fix is ${formatAge(age)} old, and you may have moved since. A note placed there records that age.`
    : 'Wait here for a fix, or put the note at the map’s centre and move it later.';
  return (
    <Dialog
      title={isFresh ? 'The GPS has a fix now' : 'No fresh GPS fix'}
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button onPress={() => gps.choose('centre')}>Use the map’s centre</Button>
          {fix && (
            <Button variant={isFresh ? 'primary' : 'plain'} onPress={() => gps.choose('fix')}>
              {isFresh ? 'Use the fresh fix' : isOld ? 'Use the old fix' : 'Use it anyway'}
            </Button>
          )}
        </>
      }
    >
      <Notice tone={isFresh ? 'neutral' : 'warning'}>{judge(reading).detail}</Notice>
      {!isFresh && <p>{advice}</p>}
      <FixFacts reading={reading} />
    </Dialog>
  );
}
