import { useState, type ReactNode } from 'react';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useFocusTarget } from '../shell/context';
import { Button } from '../ui/Button';
import { Fault } from '../ui/Fault';
import { COMMENT_DRAFT, COMMENT_TAGS_DRAFT, parseCommentTags } from './comment-draft';
import type { NoteFieldProps } from './Fields';
import { useDraft } from './use-draft';

/** Where the next comment is typed, with any tags of its own. */
export function CommentBox({ note, readOnly }: NoteFieldProps): ReactNode {
  const { editor } = useApp();
  const send = (): void => {
    editor.comment(note);
  };
  const words = useDraft(note, COMMENT_DRAFT, { current: null, onEnter: send }).props;
  const tags = useDraft(note, COMMENT_TAGS_DRAFT, { current: null, onEnter: send }).props;
  const box = useFocusTarget<HTMLTextAreaElement>('comment');
  // Once open it stays, so that the buttons do not move from under a click.
  const [tagBox, setTagBox] = useState<'closed' | 'open' | 'focused'>('closed');

  const hasTags = tags.value.trim() !== '';
  const hasComment = hasTags || words.value.trim() !== '';
  const showsTags = hasTags || tagBox !== 'closed';
  const suffix = hasComment ? ' with comment' : ' note';
  const parsed = parseCommentTags(tags.value);
  // A line that is still being typed is no fault yet.
  const fault = typeof parsed === 'string' && tagBox !== 'focused' ? parsed : null;
  return (
    <>
      {(!readOnly || hasComment) && (
        <textarea
          {...words}
          ref={box}
          className="field comment-box"
          aria-label="New comment"
          placeholder="Write a comment"
          dir="auto"
          readOnly={readOnly}
        />
      )}
      {showsTags && (
        <textarea
          {...tags}
          className="field comment-tags-box"
          data-code
          aria-label="Tags of this comment"
          aria-invalid={fault ? true : undefined}
          placeholder="key=value, one on each line"
          spellCheck={false}
          autoFocus={tagBox === 'focused'}
          readOnly={readOnly}
          onFocus={() => setTagBox('focused')}
          onBlur={() => setTagBox('open')}
        />
      )}
      <Fault>{fault}</Fault>
      {!readOnly && (
        <div className="comment-actions">
          {!showsTags && (
            <Button variant="quiet" onPress={() => setTagBox('focused')}>
              Add tags
            </Button>
          )}
          {note.status === 'open' ? (
            <CommandButton command="closeNote">Close{suffix}</CommandButton>
          ) : (
            <CommandButton command="reopenNote">Reopen{suffix}</CommandButton>
          )}
          <Button variant="primary" isDisabled={!hasComment} onPress={send}>
            Comment
          </Button>
        </div>
      )}
    </>
  );
}
