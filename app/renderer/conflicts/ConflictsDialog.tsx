import { CircleCheck } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { ListBox, ListBoxItem, ListLayout, Virtualizer } from 'react-aria-components';
import { conflictId } from '../../shared/notes/note';
import { formatCount, plural } from '../../shared/notes/text';
import { authorOf, headlineOf, titleOf } from '../note/titles';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';
import { ConflictCard } from './ConflictCard';
import { areAlike, openConflicts, titleOfConflict, type NoteConflict } from './open-conflicts';

const ROW = { rowSize: 48 };
/** The list shows the first of very many; the rest move up as these are settled. */
const MAX_LISTED = 1000;

const idOf = ({ note, conflict }: NoteConflict): string => `${note.id} ${conflictId(conflict)}`;

export function ConflictsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { store, results, selection } = useApp();
  const result = useValue(results.result$);
  const conflicts = useMemo(
    () => (result.conflicts > 0 ? openConflicts(store.view.all) : []),
    [result, store],
  );
  const listed = useMemo(() => conflicts.slice(0, MAX_LISTED), [conflicts]);
  // Once the chosen one is settled, the one that takes its place in the list is chosen.
  const [chosen, setChosen] = useState({ id: '', index: 0 });
  const shown =
    listed.find((each) => idOf(each) === chosen.id) ?? listed[chosen.index] ?? listed.at(-1);
  if (shown && idOf(shown) !== chosen.id)
    setChosen({ id: idOf(shown), index: listed.indexOf(shown) });

  if (!shown)
    return (
      <Dialog
        title="Conflicts"
        onClose={onClose}
        footer={
          <Button autoFocus onPress={onClose}>
            Close
          </Button>
        }
      >
        <Empty icon={CircleCheck} title="No open conflicts">
          <p>
            When two people set one field differently, both values wait here until someone chooses.
          </p>
        </Empty>
      </Dialog>
    );

  const showNote = (): void => {
    selection.selectNote(shown.note.id);
    onClose();
  };
  return (
    <Dialog title={plural(conflicts.length, 'open conflict')} size="wide" onClose={onClose}>
      <div className="conflicts">
        <Virtualizer layout={ListLayout} layoutOptions={ROW}>
          <ListBox
            className="conflicts-list"
            aria-label="Conflicts"
            autoFocus
            items={listed}
            selectionMode="single"
            selectionBehavior="replace"
            disallowEmptySelection
            escapeKeyBehavior="none"
            selectedKeys={[idOf(shown)]}
            onSelectionChange={([id]) => {
              setChosen({ id: String(id), index: listed.findIndex((each) => idOf(each) === id) });
            }}
          >
            {(each) => (
              <ListBoxItem
                id={idOf(each)}
                textValue={headlineOf(each.note)}
                className="conflicts-item"
              >
                <span className="truncate">{headlineOf(each.note)}</span>
                <span className="truncate muted">
                  {titleOfConflict(each.conflict)} · {authorOf(each.conflict)}
                </span>
              </ListBoxItem>
            )}
          </ListBox>
        </Virtualizer>
        <div className="conflicts-detail">
          <p className="conflicts-note">
            <strong>{titleOf(shown.note)}</strong>
            <span className="truncate muted">{headlineOf(shown.note)}</span>
            <Button variant="quiet" onPress={showNote}>
              Show note
            </Button>
          </p>
          <Settling
            key={idOf(shown)}
            shown={shown}
            alike={conflicts.filter(({ conflict }) => areAlike(conflict, shown.conflict))}
          />
        </div>
      </div>
    </Dialog>
  );
}

function Settling({
  shown,
  alike,
}: {
  shown: NoteConflict;
  alike: readonly NoteConflict[];
}): ReactNode {
  const [settlesAll, setSettlesAll] = useState(false);
  return (
    <>
      {alike.length > 1 && (
        <Checkbox isSelected={settlesAll} onChange={setSettlesAll}>
          Settle all {formatCount(alike.length)} where {authorOf(shown.conflict)} set this same
          value
        </Checkbox>
      )}
      <ConflictCard {...shown} together={settlesAll ? alike : undefined} />
    </>
  );
}
