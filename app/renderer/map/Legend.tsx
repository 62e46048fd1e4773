import { X } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import { formatCount } from '../../shared/notes/text';
import { tagTerm } from '../../shared/query/syntax';
import { useTally } from '../facets/use-tally';
import { narrowSearch } from '../search/narrow';
import { useApp, useValue } from '../shell/context';
import { IconButton } from '../ui/Button';
import { Colouring, OTHER_COLOUR, UNSET_COLOUR } from './colouring';

export function Legend({ tagKey }: { tagKey: string }): ReactNode {
  const { workspace, vocabulary, results } = useApp();
  const keys = useValue(vocabulary.tally.keys$);
  const { colouring } = useMemo(
    () => ({ keys, colouring: new Colouring(tagKey, vocabulary.tally) }),
    [tagKey, vocabulary, keys],
  );
  const listed = useTally('results').get(tagKey);
  const total = useValue(results.result$).slots.length;

  const rows = colouring.values.map((value) => ({
    name: value,
    term: tagTerm(tagKey, value),
    colour: colouring.colourOfValue(value),
    count: listed?.values.get(value) ?? 0,
  }));
  const others = (listed?.count ?? 0) - rows.reduce((sum, row) => sum + row.count, 0);
  const anyValue = tagTerm(tagKey, null);
  rows.push(
    {
      name: 'Other values',
      term: [anyValue, ...rows.map((row) => `-${row.term}`)].join(' '),
      colour: OTHER_COLOUR,
      count: others,
    },
    {
      name: 'Not set',
      term: `-${anyValue}`,
      colour: UNSET_COLOUR,
      count: total - (listed?.count ?? 0),
    },
  );
  return (
    <section className="legend popover" aria-label="Legend">
      <h3>
        <span className="truncate">{tagKey}</span>
        <IconButton
          icon={X}
          label="Colour by status again"
          small
          onPress={() => {
            workspace.update({ colourBy: null });
          }}
        />
      </h3>
      <ul>
        {rows
          .filter(({ count }) => count > 0)
          .map(({ name, term, colour, count }) => (
            <li key={term}>
              <button
                onClick={() => {
                  narrowSearch(workspace, term);
                }}
              >
                <span className="legend-dot" style={{ background: colour }} />
                <span className="truncate">{name}</span>
                <span className="muted">{formatCount(count)}</span>
              </button>
            </li>
          ))}
      </ul>
    </section>
  );
}
