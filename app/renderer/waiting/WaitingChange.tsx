import { ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button as AriaButton } from 'react-aria-components';
import type { ChangeHeader } from '../../shared/changes/header';
import { PHOTO_FORMAT } from '../../shared/exchange/report';
import { plural } from '../../shared/notes/text';
import { explainRefusal } from '../../shared/photos/protocol';
import { belongsTo } from '../../shared/sync/owner';
import { saveNotes } from '../files/export-notes';
import { useApp } from '../shell/context';
import { CrossingQuestion, useMayBring } from '../team/CrossingQuestion';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { Notice } from '../ui/Notice';
import { Time } from '../ui/Time';
import { useAttempt } from '../ui/use-attempt';
import { ChangeDetails } from './ChangeDetails';
import { notesOfChange } from './notes-of-change';

const PREFIXES: Partial<Record<ChangeHeader['kind'], string>> = { undo: 'Undo: ', redo: 'Redo: ' };

export function WaitingChange({ header }: { header: ChangeHeader }): ReactNode {
  const { store, membership, toasts } = useApp();
  const [isOpen, setOpen] = useState(false);
  const [isConfirming, setConfirming] = useState(false);
  const [shortfall, setShortfall] = useState<string>();
  const { attempt, busy, error } = useAttempt();
  const [isAsking, setAsking] = useState(false);
  const mayBring = useMayBring();
  const otherTeam = belongsTo(header, store.outbox.team) ? undefined : header.team;
  const isHeld = header.state === 'held';
  const isCopy = otherTeam && header.kind === 'resend';
  const label = isCopy ? 'That team’s notes' : (PREFIXES[header.kind] ?? '') + header.label;
  const Chevron = isOpen ? ChevronDown : ChevronRight;

  const exportChange = async (): Promise<void> => {
    const notes = await notesOfChange(store, header, membership.actor.name);
    if (notes.length === 0)
      throw new Error('The notes of this change no longer exist. Open it to copy what you typed.');
    const hasPhotos = notes.some(({ photos }) => photos?.length);
    const saved = await saveNotes(notes, hasPhotos ? PHOTO_FORMAT : 'geojson');
    if (!saved) return;
    const done = `Exported ${plural(notes.length, 'note')} with this change to ${saved.fileName}.`;
    // It stays in view, since the next step may be to discard the change.
    setShortfall(saved.caveat && `${done} ${saved.caveat}`);
    if (!saved.caveat) toasts.show(done);
  };

  return (
    <li aria-label={label}>
      <div className="waiting-row">
        <AriaButton
          className="waiting-toggle"
          aria-expanded={isOpen}
          onPress={() => {
            setOpen(!isOpen);
          }}
        >
          <Chevron size={14} aria-hidden />
          <strong className="truncate">{label}</strong>
          <span className="muted">
            {plural(header.notes, 'note')} · <Time at={header.madeAt} />
          </span>
        </AriaButton>
        {otherTeam && mayBring && (
          <Button isDisabled={busy || isAsking} onPress={() => setAsking(true)}>
            Send here…
          </Button>
        )}
        {isHeld && !otherTeam && (
          <Button
            isDisabled={busy}
            onPress={() => {
              attempt(() => store.outbox.retry(header.id));
            }}
          >
            Retry
          </Button>
        )}
        {(isHeld || otherTeam) && (
          <Button
            isDisabled={busy}
            onPress={() => {
              attempt(exportChange);
            }}
          >
            Export…
          </Button>
        )}
        <Button
          isDisabled={busy || isConfirming}
          onPress={() => {
            setConfirming(true);
          }}
        >
          Discard…
        </Button>
      </div>
      {header.reason && !isCopy && (
        <p className="waiting-reason tone-danger user-text">{explainRefusal(header.reason)}</p>
      )}
      {shortfall && <Notice tone="warning">{shortfall}</Notice>}
      {isOpen && <ChangeDetails header={header} />}
      {isAsking && otherTeam && (
        <CrossingQuestion
          what={`${isCopy ? '' : 'this change to '}${plural(header.notes, 'note')}, with any photos,`}
          from={otherTeam}
          send={() => store.teams.bring([header])}
          onClose={() => setAsking(false)}
        />
      )}
      {isConfirming && (
        <Notice tone="warning">
          Discarding cannot be undone. A note that this change made goes with it, and later changes
          to that note can then no longer be sent.
          {header.kind === 'publication' &&
            ' It takes nothing off OpenStreetMap: Cairn only forgets what became of this work.'}
          {!isHeld &&
            ' If the server has already taken this change, it will come back with the next sync.'}
          <div className="waiting-confirm">
            <Button
              variant="danger"
              onPress={() => {
                attempt(() => store.outbox.discard([header.id]));
              }}
            >
              Discard for good
            </Button>
            <Button
              autoFocus
              onPress={() => {
                setConfirming(false);
              }}
            >
              Keep it
            </Button>
          </div>
        </Notice>
      )}
      <Fault>{error}</Fault>
    </li>
  );
}
