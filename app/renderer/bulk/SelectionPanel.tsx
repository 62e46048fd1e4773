import { LocateFixed, Plus, X } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { formatCount, plural } from '../../shared/notes/text';
import { CommandButton } from '../commands/CommandButton';
import { topWords, type KeyCount } from '../facets/tag-tally';
import { useTally } from '../facets/use-tally';
import { useApp, useValue } from '../shell/context';
import { IconButton } from '../ui/Button';
import { SuggestInput } from '../ui/SuggestInput';
import type { BulkRequest } from './forms';
import './bulk.css';

const MAX_KEYS = 100;
const VALUES_SHOWN = 4;

/** The note panel for several notes. Every edit here goes through the preview. */
export function SelectionPanel(): ReactNode {
  const { selection, membership } = useApp();
  const count = useValue(selection.slots$).size;
  const readOnly = useValue(membership.team$)?.role === 'viewer';
  const keys = useTally('selection').keys$.value;
  const shown = keys.slice(0, MAX_KEYS).sort((a, b) => (a.key < b.key ? -1 : 1));
  return (
    <>
      <header className="selection-header">
        <h2 className="truncate">{plural(count, 'note')} selected</h2>
        <CommandButton command="zoomToSelection" icon={LocateFixed} />
        <CommandButton command="selectNone" icon={X} />
      </header>
      <div className="note-body">
        <div className="selection-actions">
          <CommandButton command="comment">Comment…</CommandButton>
          <CommandButton command="closeNote">Close…</CommandButton>
          <CommandButton command="reopenNote">Reopen…</CommandButton>
          <CommandButton command="hideNote">Hide…</CommandButton>
        </div>
        <section aria-label="Tags">
          <h3 className="section-title">
            Tags <span>{keys.length || ''}</span>
            <CommandButton command="tagsAsText" variant="quiet">
              As text…
            </CommandButton>
          </h3>
          <div className="selection-actions">
            <CommandButton command="setTag" icon={Plus} variant="primary">
              Set a tag…
            </CommandButton>
            <CommandButton command="renameKey">Rename…</CommandButton>
            <CommandButton command="replaceInValues">Replace…</CommandButton>
          </div>
          {shown.length > 0 && (
            <table className="tag-table" aria-label="Tags">
              <colgroup>
                <col />
                <col />
                <col />
              </colgroup>
              <tbody>
                {shown.map((entry) => (
                  <MixedRow key={entry.key} entry={entry} total={count} readOnly={readOnly} />
                ))}
              </tbody>
            </table>
          )}
          {keys.length > MAX_KEYS && (
            <p className="field-hint">And {plural(keys.length - MAX_KEYS, 'rarer key')}.</p>
          )}
        </section>
      </div>
    </>
  );
}

function MixedRow({
  entry: { key, count, values },
  total,
  readOnly,
}: {
  entry: KeyCount;
  total: number;
  readOnly: boolean;
}): ReactNode {
  const { bulk$, vocabulary } = useApp();
  const [typed, setTyped] = useState<{ key?: string; value?: string }>({});
  const top = topWords(values, VALUES_SHOWN);
  const shared = count === total && values.size === 1 ? top[0]?.text : undefined;
  const request = (bulk: BulkRequest): void => {
    setTyped({});
    bulk$.next(bulk);
  };
  const onEnter =
    (bulk: BulkRequest | false) =>
    (event: KeyboardEvent): void => {
      if (!bulk || !['Enter', 'Escape'].includes(event.key)) return;
      event.preventDefault();
      if (event.key === 'Enter') request(bulk);
      else setTyped({});
    };
  const others = count - top.reduce((sum, word) => sum + word.count, 0);
  return (
    <tr>
      <td>
        <SuggestInput
          className="tag-key"
          aria-label={`Key ${key}`}
          readOnly={readOnly}
          value={typed.key ?? key}
          suggest={vocabulary.suggestKey}
          data-draft={typed.key === undefined ? undefined : true}
          onChange={({ target }) => {
            setTyped({ key: target.value });
          }}
          onKeyDown={onEnter(
            typed.key !== undefined && { form: 'rename', values: { key, to: typed.key } },
          )}
        />
      </td>
      <td>
        <SuggestInput
          aria-label={`Value of ${key}`}
          placeholder={shared ? '' : 'Mixed'}
          readOnly={readOnly}
          value={typed.value ?? shared ?? ''}
          suggest={vocabulary.suggestValue(key)}
          data-draft={typed.value === undefined ? undefined : true}
          onChange={({ target }) => {
            setTyped({ value: target.value });
          }}
          onKeyDown={onEnter(
            typed.value !== undefined && {
              form: typed.value.trim() ? 'set' : 'remove',
              values: { key, value: typed.value },
            },
          )}
        />
        {(typed.key ?? typed.value) !== undefined && (
          <p className="mixed-hint">Press Enter to preview</p>
        )}
        {!shared && (
          <ul className="mixed-values" aria-label={`Values of ${key}`}>
            {top.map(({ text, count: uses }) => (
              <li key={text}>
                <button
                  className="truncate"
                  title="Give all the selected notes this value"
                  disabled={readOnly}
                  tabIndex={-1}
                  onClick={() => {
                    request({ form: 'set', values: { key, value: text } });
                  }}
                >
                  {text}
                </button>
                {formatCount(uses)}
              </li>
            ))}
            {others > 0 && (
              <li>
                <em>{plural(values.size - top.length, 'other')}</em>
                {formatCount(others)}
              </li>
            )}
            {count < total && (
              <li>
                <em>not set</em>
                {formatCount(total - count)}
              </li>
            )}
          </ul>
        )}
      </td>
      <td>
        {!readOnly && (
          <IconButton
            icon={X}
            label={`Remove tag ${key}`}
            small
            excludeFromTabOrder
            onPress={() => {
              request({ form: 'remove', values: { key } });
            }}
          />
        )}
      </td>
    </tr>
  );
}
