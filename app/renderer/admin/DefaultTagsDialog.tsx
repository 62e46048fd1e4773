import { useState, type ReactNode } from 'react';
import { formatTagText, parseTagText } from '../../shared/bulk/tag-text';
import type { Tag } from '../../shared/notes/tags';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fault } from '../ui/Fault';
import { useAttempt } from '../ui/use-attempt';
import { LockBadge } from './LockBadge';
import './admin.css';

export function DefaultTagsDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { admin, managed, defaultTags$ } = useApp();
  const current = formatTagText(useValue(defaultTags$));
  const [text, setText] = useState(current);
  const { attempt, busy, error } = useAttempt();
  const rule = managed.defaultTags;
  const isLocked = rule?.locked === true;
  const preset = rule && formatTagText(rule.tags);
  const save = async (): Promise<void> => {
    const lines = parseTagText(text);
    if (typeof lines === 'string') throw new Error(lines);
    await admin.setDefaultTags(lines.map(([key, value]): Tag => [key, value ?? '*']));
    onClose();
  };
  const footer = (
    <>
      {preset !== undefined && (
        <span className="admin-aside">
          <Button variant="quiet" isDisabled={text === preset} onPress={() => setText(preset)}>
            Reset to your admin’s preset
          </Button>
        </span>
      )}
      <Button onPress={onClose}>Cancel</Button>
      <Button variant="primary" isDisabled={busy} onPress={() => attempt(save)}>
        Save
      </Button>
    </>
  );
  return (
    <Dialog
      title="Default tags"
      holdsText={text !== current}
      onClose={onClose}
      footer={
        isLocked ? (
          <>
            <span className="admin-aside">
              <LockBadge />
            </span>
            <Button autoFocus onPress={onClose}>
              Close
            </Button>
          </>
        ) : (
          footer
        )
      }
    >
      <p>
        Every note that you make on this computer starts with these tags. Imported notes and those
        that exist stay as they are.
      </p>
      <div>
        <textarea
          className="field default-tags"
          data-code
          aria-label="Default tags"
          placeholder={isLocked ? 'None' : 'key=value, one on each line'}
          spellCheck={false}
          autoFocus={!isLocked}
          readOnly={isLocked}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
        <Fault>{error}</Fault>
      </div>
    </Dialog>
  );
}
