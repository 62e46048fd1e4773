import type { ReactNode } from 'react';
import { QUALITIES } from '../../shared/gps/fix';
import { formatAccuracy, formatAge, formatBearing } from '../../shared/gps/words';
import { formatPosition } from '../../shared/notes/position';
import type { Reading } from './reading';

export function FixFacts({ reading: { status, fix, age } }: { reading: Reading }): ReactNode {
  const { accuracy, altitude, speed = 0, heading, at } = fix ?? {};
  const time = at === undefined ? '' : new Date(at).toISOString().slice(0, 19).replace('T', ' ');
  const facts = Object.entries({
    Position: fix && formatPosition(fix.position),
    Accuracy: accuracy
      ? `${formatAccuracy(accuracy)}, ${accuracy.isEstimate ? 'estimated from HDOP' : 'says the receiver'}`
      : fix && 'Not reported',
    Quality: fix && QUALITIES[fix.quality].name,
    Satellites: status.satellites?.toString(),
    Age: fix && (status.last?.isUnproven ? 'Unknown' : formatAge(age)),
    Time: time && `${time} UTC`,
    Altitude: altitude !== undefined && `${Math.round(altitude)} m`,
    Course:
      heading !== undefined && `${formatBearing(heading)} at ${(speed * 3.6).toFixed(1)} km/h`,
  }).filter(([, value]) => value);
  if (facts.length === 0) return null;
  return (
    <dl className="facts gps-facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
