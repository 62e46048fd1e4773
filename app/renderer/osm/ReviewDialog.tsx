import { CheckCheck, ChevronLeft, ChevronRight } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import type { Note } from '../../shared/notes/note';
import { formatCount, plural } from '../../shared/notes/text';
import { linkOf } from '../../shared/osm/public-note';
import { nameOfSite } from '../../shared/osm/site';
import { headlineOf } from '../note/titles';
import { useApp, useValue } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Select } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';
import { AccountDialog } from './AccountDialog';
import { Activity } from './Activity';
import { Credit } from './Credit';
import type { Item, Scope } from './review';
import { ReviewItem } from './ReviewItem';
import { SiteLink } from './SiteLink';
import { Unconfirmed } from './Unconfirmed';
import { SCOPES, SHOWS, useNotesToReview, type Show } from './use-review';

/** Few enough to read, since only a page can be ticked at once. */
const PAGE_NOTES = 20;

const EMPTY: Record<Show, [title: string, hint: string]> = {
  unpublished: [
    'Nothing to publish',
    'New notes, comments, closes and reopens wait here until you tick them.',
  ],
  ticked: ['Nothing is ticked', 'Only what you tick is published.'],
  aside: ['Nothing is set aside', 'What you keep private or export for JOSM is listed here.'],
};

export function ReviewDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { review, publisher, state$ } = useApp().osm;
  const { url, account } = useValue(state$);
  const sending = useValue(publisher.sending$);
  const outcome = useValue(publisher.outcome$);
  const scope = useValue(review.scope$);
  const [show, setShow] = useState<Show>('unpublished');
  const [wantedPage, setPage] = useState(0);
  const [isSigningIn, setSigningIn] = useState(false);
  const inScope = useNotesToReview(scope, show === 'aside');
  useEffect(() => () => publisher.outcome$.next(null), [publisher]);
  if (isSigningIn) return <AccountDialog onClose={() => setSigningIn(false)} />;

  const { ticked } = review;
  const notes = show === 'ticked' ? [...new Set(ticked.map(({ note }) => note))] : inScope;
  const lastPage = Math.max(0, Math.ceil(notes.length / PAGE_NOTES) - 1);
  const page = Math.min(wantedPage, lastPage);
  const first = page * PAGE_NOTES;
  const shown = notes.slice(first, first + PAGE_NOTES);
  const isShown = ({ isTicked, work }: Item): boolean =>
    show === 'ticked' ? isTicked : (work.setAside !== undefined) === (show === 'aside');
  const isBusy = sending !== null;
  const isIdle = isBusy || ticked.length === 0;
  const restart =
    <Id,>(set: (id: Id) => void) =>
    (id: Id): void => {
      set(id);
      setPage(0);
    };
  return (
    <Dialog
      title={`Review and publish to ${nameOfSite(url)}`}
      size="wide"
      onClose={onClose}
      footer={
        <>
          <p className="osm-footer-note muted">
            {account ? `As ${account.name}. ` : ''}What is published cannot be changed or taken
            back.
          </p>
          <Button isDisabled={isIdle} onPress={() => void publisher.exportForJosm(ticked)}>
            Export for JOSM…
          </Button>
          {isBusy && <Button onPress={() => publisher.stop()}>Stop</Button>}
          {!isBusy && !account && (
            <Button variant="primary" onPress={() => setSigningIn(true)}>
              Sign in…
            </Button>
          )}
          {!isBusy && account && (
            <Button
              variant="primary"
              isDisabled={isIdle}
              onPress={() => void publisher.publish(ticked)}
            >
              {ticked.length > 0 ? `Publish ${plural(ticked.length, 'item')}` : 'Publish'}
            </Button>
          )}
        </>
      }
    >
      <Activity
        label="Publishing"
        busy={
          sending && {
            fraction: sending.done / sending.total,
            words: `${formatCount(sending.done)} of ${plural(sending.total, 'item')} done.`,
          }
        }
        outcome={outcome}
      />
      {!isBusy && <Unconfirmed />}
      <div className="osm-review-bar">
        <Select label="Show" options={SHOWS} value={show} onChange={restart(setShow)} />
        {show !== 'ticked' && (
          <Select
            label="Of"
            options={SCOPES}
            value={scope}
            onChange={restart((id: Scope) => review.scope$.next(id))}
          />
        )}
        <span className="muted" role="status" aria-label="Notes to review">
          {lastPage > 0 && `${formatCount(first + 1)}–${formatCount(first + shown.length)} of `}
          {plural(notes.length, 'note')}
          {ticked.length > 0 && ` · ${plural(ticked.length, 'item')} ticked`}
        </span>
        {ticked.length > 0 && (
          <Button variant="quiet" isDisabled={isBusy} onPress={() => review.untickAll()}>
            Untick all
          </Button>
        )}
        {show === 'unpublished' && shown.length > 0 && (
          <Button variant="quiet" isDisabled={isBusy} onPress={() => review.tickAll(shown)}>
            Tick this page
          </Button>
        )}
        {lastPage > 0 && (
          <>
            <IconButton
              icon={ChevronLeft}
              label="Previous page"
              isDisabled={page === 0}
              onPress={() => setPage(page - 1)}
            />
            <IconButton
              icon={ChevronRight}
              label="Next page"
              isDisabled={page === lastPage}
              onPress={() => setPage(page + 1)}
            />
          </>
        )}
      </div>
      {shown.length === 0 ? (
        <Empty icon={CheckCheck} title={EMPTY[show][0]}>
          <p>{EMPTY[show][1]}</p>
        </Empty>
      ) : (
        <div key={`${show} ${scope} ${page}`} className="osm-review">
          {shown.map((note) => (
            <NoteItems
              key={note.id}
              note={note}
              items={review.itemsOf(note).filter(isShown)}
              isBusy={isBusy}
            />
          ))}
          {shown.some(linkOf) && (
            <p className="field-hint">
              <Credit />
            </p>
          )}
        </div>
      )}
    </Dialog>
  );
}

function NoteItems({
  note,
  items,
  isBusy,
}: {
  note: Note;
  items: readonly Item[];
  isBusy: boolean;
}): ReactNode {
  const link = linkOf(note);
  return (
    <section aria-label={headlineOf(note)}>
      <h3>
        {link ? <SiteLink link={link}>Note {link.number}</SiteLink> : <span>New to the site</span>}
        <span className="truncate muted" dir="auto">
          {headlineOf(note)}
        </span>
      </h3>
      <ul>
        {items.map((item) => (
          <ReviewItem key={item.id} item={item} isBusy={isBusy} />
        ))}
      </ul>
    </section>
  );
}
