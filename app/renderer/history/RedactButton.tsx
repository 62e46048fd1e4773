import { Eraser } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Refusal, type Redaction } from '../../shared/changes/change';
import { redact } from '../../shared/changes/redact';
import { firstVersion, type Note } from '../../shared/notes/note';
import { useApp, useValue } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';

/** Shown to moderators only. It asks first, since this is the one edit that cannot be undone. */
export function RedactButton({ note, target }: { note: Note; target: Redaction }): ReactNode {
  const { membership, store, toasts } = useApp();
  const [isAsking, setAsking] = useState(false);
  if (useValue(membership.team$)?.role !== 'moderator') return null;

  const label = 'version' in target ? `Redact version ${target.version}` : 'Hide comment';
  const trial = isAsking ? redact(note, target, firstVersion(note).stamp) : undefined;
  const close = (): void => {
    setAsking(false);
  };
  const confirm = (): void => {
    close();
    toasts.dismiss();
    void store.redact(label, note, target);
  };
  return (
    <>
      <IconButton
        icon={Eraser}
        label={`${label}…`}
        small
        onPress={() => {
          setAsking(true);
        }}
      />
      {isAsking && (
        <Dialog
          title={`${label}?`}
          onClose={close}
          footer={
            <>
              <Button autoFocus onPress={close}>
                Cancel
              </Button>
              <Button variant="danger" isDisabled={trial instanceof Refusal} onPress={confirm}>
                Remove for good
              </Button>
            </>
          }
        >
          <p>
            {'version' in target
              ? 'Its description, tags and photos leave the note’s history, except what the note still shows,'
              : 'Its text leaves the note'}{' '}
            on the server, and on every computer at its next sync. This cannot be undone.
          </p>
          {trial instanceof Refusal && <Notice tone="warning">{trial.reason}</Notice>}
        </Dialog>
      )}
    </>
  );
}
