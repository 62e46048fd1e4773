import { ChevronDown, ChevronRight, Minus, Palette, Tags } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatCount, plural } from '../../shared/notes/text';
import { tagTerm } from '../../shared/query/syntax';
import { narrowSearch } from '../search/narrow';
import { useApp, useFocusTarget, useWorkspace } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Empty } from '../ui/Empty';
import { topWords, type KeyCount } from './tag-tally';
import { useTally } from './use-tally';
import './facets.css';

const MAX_KEYS = 100;
const FIRST_VALUES = 8;
const MAX_VALUES = 200;
/** So many of the most used keys start unfolded. */
const UNFOLDED = 3;

/** The keys and values in the current result, with their counts. A click narrows the search. */
export function TagPanel(): ReactNode {
  const tally = useTally('results');
  const all = tally.keys$.value;
  const [typed, setTyped] = useState('');
  const keys = all.filter(({ key }) => key.toLowerCase().includes(typed.toLowerCase()));
  return (
    <section className="facets" aria-label="Tags in the results">
      <input
        ref={useFocusTarget('tagPanel')}
        className="field"
        type="search"
        aria-label="Find a key"
        placeholder="Find a key"
        value={typed}
        onChange={({ target }) => {
          setTyped(target.value);
        }}
      />
      {!tally.hasCounted ? (
        <Empty icon={Tags} title="Counting…" />
      ) : keys.length === 0 ? (
        <Empty icon={Tags} title={typed ? 'No such key' : 'No tags'}>
          <p>The tags of the listed notes are counted here.</p>
        </Empty>
      ) : (
        <ul>
          {keys.slice(0, MAX_KEYS).map((entry, rank) => (
            <KeyEntry key={entry.key} entry={entry} startsOpen={rank < UNFOLDED} />
          ))}
          {keys.length > MAX_KEYS && (
            <li className="facet-more muted">
              Type above to find {plural(keys.length - MAX_KEYS, 'more key')}.
            </li>
          )}
        </ul>
      )}
    </section>
  );
}

function KeyEntry({
  entry: { key, count, values },
  startsOpen,
}: {
  entry: KeyCount;
  startsOpen: boolean;
}): ReactNode {
  const { workspace } = useApp();
  const [limit, setLimit] = useState(startsOpen ? FIRST_VALUES : 0);
  const isColoured = useWorkspace('colourBy') === key;
  return (
    <li>
      <div className="facet facet-key" data-coloured={isColoured || undefined}>
        <IconButton
          icon={limit > 0 ? ChevronDown : ChevronRight}
          label={`Values of ${key}`}
          aria-expanded={limit > 0}
          small
          onPress={() => {
            setLimit(limit > 0 ? 0 : FIRST_VALUES);
          }}
        />
        <Filter text={key} term={tagTerm(key, null)} count={count}>
          <IconButton
            icon={Palette}
            label={`Colour pins by ${key}`}
            aria-pressed={isColoured}
            small
            onPress={() => {
              workspace.update({ colourBy: isColoured ? null : key });
            }}
          />
        </Filter>
      </div>
      {limit > 0 && (
        <ul>
          {topWords(values, limit).map(({ text, count: uses }) => (
            <li key={text} className="facet facet-value">
              <Filter text={text} term={tagTerm(key, text)} count={uses} />
            </li>
          ))}
          {values.size > limit && (
            <li className="facet-more">
              {limit < MAX_VALUES ? (
                <Button
                  variant="quiet"
                  onPress={() => {
                    setLimit(MAX_VALUES);
                  }}
                >
                  {plural(values.size - limit, 'more value')}
                </Button>
              ) : (
                <span className="muted">And {plural(values.size - limit, 'more value')}.</span>
              )}
            </li>
          )}
        </ul>
      )}
    </li>
  );
}

function Filter({
  text,
  term,
  count,
  children,
}: {
  text: string;
  term: string;
  count: number;
  children?: ReactNode;
}): ReactNode {
  const { workspace } = useApp();
  return (
    <>
      <button
        className="facet-name truncate"
        aria-label={`${term}, ${plural(count, 'note')}`}
        title={`Show only ${term}`}
        onClick={() => {
          narrowSearch(workspace, term);
        }}
      >
        {text}
      </button>
      <span className="facet-tools">
        {children}
        <IconButton
          icon={Minus}
          label={`Leave out ${term}`}
          small
          excludeFromTabOrder
          onPress={() => {
            narrowSearch(workspace, `-${term}`);
          }}
        />
      </span>
      <span className="facet-count" aria-hidden>
        {formatCount(count)}
      </span>
    </>
  );
}
