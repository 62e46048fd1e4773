import { EyeOff, LocateFixed, MapPin } from 'lucide-react';
import type { ReactNode } from 'react';
import { Tab, TabList, TabPanel, Tabs } from 'react-aria-components';
import { confirmedVersion, firstVersion, timeOf, type Note } from '../../shared/notes/note';
import { SelectionPanel } from '../bulk/SelectionPanel';
import { CommandButton } from '../commands/CommandButton';
import { NoteConflicts } from '../conflicts/NoteConflicts';
import { NoteBearing } from '../gps/NoteBearing';
import { History } from '../history/History';
import { NoteOnSite } from '../osm/NoteOnSite';
import { NotePhotos } from '../photos/NotePhotos';
import { useActiveNote, useApp, useReading, useValue, useWorkspace } from '../shell/context';
import { TagTable } from '../tags/TagTable';
import { TemplateFields } from '../templates/TemplateFields';
import { Empty } from '../ui/Empty';
import { Notice } from '../ui/Notice';
import { Time } from '../ui/Time';
import { Comments } from './Comments';
import { DescriptionField, PositionField } from './Fields';
import { StatusBadge } from './Status';
import { authorOf, titleOf } from './titles';
import './note.css';

export function NotePanel(): ReactNode {
  const note = useActiveNote();
  const { selection } = useApp();
  const isMany = useReading(selection.slots$, () => selection.isMany);
  return (
    <section className="note-panel" aria-label="Note">
      {isMany ? (
        <SelectionPanel />
      ) : note ? (
        <NoteDetails key={note.id} note={note} />
      ) : (
        <Empty icon={MapPin} title="No note selected">
          <p>
            Pick one in the list or on the map, or press <kbd>N</kbd> to place a new one.
          </p>
        </Empty>
      )}
    </section>
  );
}

function NoteDetails({ note }: { note: Note }): ReactNode {
  const { membership, workspace, focus } = useApp();
  const team = useValue(membership.team$);
  const tab = useWorkspace('panelTab');
  const isHidden = note.status === 'hidden';
  const readOnly = isHidden || team?.role === 'viewer';
  return (
    <>
      <header>
        <StatusBadge status={note.status} />
        <h2 className="truncate">{titleOf(note)}</h2>
        <span className="note-version">
          Version {note.version}
          {team && confirmedVersion(note) < note.version && ', unsent'}
        </span>
        <CommandButton command="zoomToSelection" icon={LocateFixed} />
        {isHidden ? (
          <CommandButton command="restoreNote">Restore</CommandButton>
        ) : (
          <CommandButton command="hideNote" icon={EyeOff} />
        )}
      </header>
      <Tabs
        className="note-tabs"
        selectedKey={tab}
        onSelectionChange={(key) => {
          focus.finishTyping();
          workspace.update({ panelTab: key === 'history' ? key : 'note' });
        }}
      >
        <TabList className="tabs" aria-label="Views of the note">
          <Tab id="note">Details</Tab>
          <Tab id="history">History</Tab>
        </TabList>
        <TabPanel id="note" className="note-body">
          {isHidden && (
            <Notice tone="neutral">
              This note is hidden from lists and the map. Restore it to edit it.
            </Notice>
          )}
          <NoteConflicts note={note} />
          <TemplateFields note={note} readOnly={readOnly} />
          <div>
            <DescriptionField note={note} readOnly={readOnly} />
            <Provenance note={note} />
          </div>
          <NoteOnSite note={note} />
          <PositionField note={note} readOnly={readOnly} />
          <NoteBearing note={note} />
          <TagTable note={note} readOnly={readOnly} />
          <NotePhotos note={note} readOnly={readOnly} />
          <Comments note={note} readOnly={readOnly} />
        </TabPanel>
        <TabPanel id="history" className="note-body">
          <History note={note} readOnly={readOnly} />
        </TabPanel>
      </Tabs>
    </>
  );
}

function Provenance({ note }: { note: Note }): ReactNode {
  const opening = firstVersion(note);
  const { origin, stamp } = opening;
  const isDated = !origin || origin.at !== undefined;
  const isImported = origin && origin.name !== stamp.author;
  return (
    <p className="field-hint user-text">
      {isDated && `${authorOf(opening)}, `}
      <Time at={timeOf(opening)} />
      {isImported && ` · imported by ${stamp.author || 'you'}`}
    </p>
  );
}
