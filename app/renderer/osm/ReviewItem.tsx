import { useState, type ReactNode } from 'react';
import { timeOf } from '../../shared/notes/note';
import { formatPosition } from '../../shared/notes/position';
import { formatCount } from '../../shared/notes/text';
import { lengthOf, MAX_PUBLIC_LENGTH } from '../../shared/osm/public-text';
import { authorOf } from '../note/titles';
import { useApp, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Checkbox } from '../ui/Checkbox';
import { Notice } from '../ui/Notice';
import { Time } from '../ui/Time';
import type { Item, Obstacle } from './review';
import { ABSENCES, ACTIONS } from './words';

const OBSTACLES: Record<Obstacle, string> = {
  ...ABSENCES,
  closed: 'The note is closed on the site, so it takes no comment.',
  elsewhere: 'The note is from another server than the one that is set.',
};

const titleOf = ({ action, detour }: Item): string =>
  detour === 'reopened' ? 'Reopen and comment' : ACTIONS[action];

export function ReviewItem({ item, isBusy }: { item: Item; isBusy: boolean }): ReactNode {
  const { review, publisher, state$ } = useApp().osm;
  const [isEditing, setEditing] = useState(false);
  const { note, work, text, fault, obstacle, detour, remark } = item;
  const isUnconfirmed = useValue(state$).attempts.some(
    (attempt) => attempt.note === note.id && attempt.event === work.event,
  );
  const about = (
    <span className="muted truncate">
      {item.action === 'opened' && `at ${formatPosition(note)} · `}
      {authorOf(work.trace)}, <Time at={timeOf(work.trace)} brief />
    </span>
  );
  const button = (
    words: string,
    run: () => void,
    variant: 'quiet' | 'plain' = 'quiet',
  ): ReactNode => (
    <Button variant={variant} isDisabled={isBusy} onPress={run}>
      {words}
    </Button>
  );
  if (work.setAside)
    return (
      <li className="osm-item" aria-label={ACTIONS[work.action]}>
        <div className="osm-item-head">
          <strong>{ACTIONS[work.action]}</strong>
          <span className="badge tone-neutral">
            {work.setAside === 'private' ? 'Private' : 'Handed to JOSM'}
          </span>
          {about}
          {button('Offer again', () => publisher.setAside(item, 'offered'))}
        </div>
        <p className="user-text" dir="auto">
          {work.text}
        </p>
      </li>
    );

  return (
    <li className="osm-item" aria-label={titleOf(item)}>
      <div className="osm-item-head">
        <Checkbox
          isSelected={item.isTicked}
          isDisabled={isBusy || !item.mayTick}
          onChange={(isOn) => review.tick(item, isOn)}
        >
          <strong>{titleOf(item)}</strong>
        </Checkbox>
        {isUnconfirmed && !isBusy && <span className="badge tone-warning">Unconfirmed</span>}
        {about}
        {detour && button('Choose otherwise', () => review.setDetour(item, undefined))}
        {button(isEditing ? 'Done' : 'Text and tags', () => setEditing(!isEditing))}
        {button('Keep private', () => publisher.setAside(item, 'private'))}
      </div>
      {isEditing && !isBusy && <ItemEditor item={item} />}
      <blockquote className="user-text" aria-label="Public text" dir="auto">
        {text || <span className="muted">No text</span>}
      </blockquote>
      {fault && <p className="field-hint tone-warning">{fault}</p>}
      {remark && !obstacle && <Notice tone="warning">{remark}</Notice>}
      {obstacle && !detour && (
        <Notice tone="warning">
          {(obstacle === 'closed' ? remark : undefined) ?? OBSTACLES[obstacle]}
          <div className="osm-detours">
            {obstacle === 'closed' &&
              button('Reopen and comment', () => review.setDetour(item, 'reopened'), 'plain')}
            {button('Post as a new note', () => review.setDetour(item, 'opened'), 'plain')}
          </div>
        </Notice>
      )}
    </li>
  );
}

function ItemEditor({ item }: { item: Item }): ReactNode {
  const { review } = useApp().osm;
  const { tags, chosenKeys, words, work } = item;
  const toggle = (key: string, isOn: boolean): void =>
    review.setKeys(item, isOn ? [...chosenKeys, key] : chosenKeys.filter((each) => each !== key));
  const type = (text: string): void => review.setWords(item, text);
  return (
    <div className="osm-editor">
      <textarea
        className="field"
        aria-label="Words for the public"
        autoFocus
        dir="auto"
        value={words}
        onChange={({ target }) => type(target.value)}
      />
      {tags.length > 0 && (
        <div className="osm-tags" role="group" aria-label="Tags to publish">
          {tags.map(([key, value]) => (
            <Checkbox
              key={key}
              isSelected={chosenKeys.includes(key)}
              onChange={(isOn) => toggle(key, isOn)}
            >
              {key}={value}
            </Checkbox>
          ))}
        </div>
      )}
      <p className="field-hint">
        {formatCount(lengthOf(item.text))} of {formatCount(MAX_PUBLIC_LENGTH)} characters. Your team
        keeps the text as it was.
        {words !== work.text && (
          <Button variant="quiet" onPress={() => type(work.text)}>
            Use the team’s text
          </Button>
        )}
      </p>
    </div>
  );
}
