import { useMemo, type ReactNode } from 'react';
import { Button } from 'react-aria-components';
import type { Candidate } from '../../shared/exchange/options';
import { fromDegrees } from '../../shared/notes/position';
import { colourOfGroup, PointsMap } from './PointsMap';

interface CandidatesProps {
  candidates: readonly Candidate[];
  onChoose: (candidate: Candidate) => void;
}

/** The ways in which a file's positions can be read, each drawn where it would put the notes. */
export function Candidates({ candidates, onChoose }: CandidatesProps): ReactNode {
  const groups = useMemo(
    () => candidates.map(({ points }) => points.map(([lon, lat]) => fromDegrees(lat, lon))),
    [candidates],
  );
  return (
    <>
      <PointsMap groups={groups} subject="the readings" isNumbered />
      <ul className="import-candidates" aria-label="Readings to choose from">
        {candidates.map((candidate, index) => (
          <li key={index}>
            <Button
              onPress={() => {
                onChoose(candidate);
              }}
            >
              <span className="candidate-number" style={{ background: colourOfGroup(index) }}>
                {index + 1}
              </span>
              <span className="user-text">
                {candidate.label.replace(/^./, (first) => first.toUpperCase())}
                <span className="muted">
                  {candidate.whereabouts
                    ? `Puts the notes ${candidate.whereabouts}`
                    : 'Needs a coordinate system next'}
                </span>
              </span>
            </Button>
          </li>
        ))}
      </ul>
    </>
  );
}
