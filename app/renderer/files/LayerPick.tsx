import type { ReactNode } from 'react';
import type { LayerSummary } from '../../shared/exchange/options';
import { plural } from '../../shared/notes/text';
import { Pick } from './Pick';

const NOUNS = { points: 'point', shapes: 'shape', rows: 'row' } as const;

interface LayerPickProps {
  layers: readonly LayerSummary[];
  value: string | undefined;
  isAsked: boolean;
  onChange: (layer: string | undefined) => void;
}

export function LayerPick({ layers, ...choice }: LayerPickProps): ReactNode {
  const withPoints = layers.filter(({ holds, count }) => holds === 'points' && count !== 0);
  return (
    <Pick
      label="Layer"
      choices={layers.map(({ name, count, holds }) => [
        name,
        `${name} (${plural(count, NOUNS[holds])})`,
      ])}
      unset={choice.isAsked || withPoints.length > 1 ? 'Choose…' : 'As detected'}
      {...choice}
    />
  );
}
