import { useRef, type ReactNode } from 'react';
import { tagKeyOf } from '../../shared/notes/fields';
import { CommandButton } from '../commands/CommandButton';
import type { NoteFieldProps } from '../note/Fields';
import { useWorkspace } from '../shell/context';
import { draftNames } from '../workspace/drafts';
import { NewTagRow } from './NewTagRow';
import { KEY_DRAFT_PREFIX, TagRow } from './TagRow';
import { TagText, TEXT_DRAFT } from './TagText';
import { useRows } from './use-rows';
import './tags.css';

export function TagTable({ note, readOnly }: NoteFieldProps): ReactNode {
  const table = useRef<HTMLTableElement>(null);
  // A tag that a sync removes keeps its row while there is unfinished text in it.
  const draftsHere = draftNames(useWorkspace('drafts'), note.id);
  const drafted = draftsHere.flatMap(
    (name) => tagKeyOf(name) ?? tagKeyOf(name.replace(KEY_DRAFT_PREFIX, '')) ?? [],
  );
  const asText = useWorkspace('tagsAsText') || draftsHere.includes(TEXT_DRAFT);
  const { rows, rename } = useRows([...new Set([...note.tags.map(([key]) => key), ...drafted])]);
  const jumpTo = (key: string): void => {
    const input =
      table.current?.querySelectorAll<HTMLInputElement>('.tag-value')[
        rows.findIndex((row) => row.key === key)
      ];
    input?.focus();
    input?.select();
  };
  return (
    <section aria-label="Tags">
      <h3 className="section-title">
        Tags <span>{note.tags.length || ''}</span>
        <CommandButton command="tagsAsText" variant="quiet">
          {asText ? 'As table' : 'As text'}
        </CommandButton>
      </h3>
      {asText ? (
        <TagText note={note} readOnly={readOnly} />
      ) : readOnly && rows.length === 0 ? (
        <p className="muted">None</p>
      ) : (
        <table ref={table} className="tag-table" aria-label="Tags">
          <colgroup>
            <col />
            <col />
            <col />
          </colgroup>
          <tbody>
            {rows.map(({ id, key }) => (
              <TagRow key={id} note={note} tagKey={key} readOnly={readOnly} onRename={rename} />
            ))}
            {!readOnly && <NewTagRow note={note} onDuplicate={jumpTo} />}
          </tbody>
        </table>
      )}
    </section>
  );
}
