import { Globe, RefreshCw, Send } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Note } from '../../shared/notes/note';
import { markOn } from '../../shared/osm/marks';
import { linkOf } from '../../shared/osm/public-note';
import { isUnderOdbl, nameOfSite, parseSource, siteOf } from '../../shared/osm/site';
import { isUnpublished, workOn } from '../../shared/osm/work';
import { CommandButton } from '../commands/CommandButton';
import { useApp, useValue } from '../shell/context';
import { IconButton } from '../ui/Button';
import { Credit } from './Credit';
import { SiteLink } from './SiteLink';

/** The note's public page and credit, if it has them. */
export function NoteOnSite({ note }: { note: Note }): ReactNode {
  const { osm, membership } = useApp();
  const { url } = useValue(osm.state$);
  const link = linkOf(note);
  if (!link) return null;
  const isOsm = isUnderOdbl(link.realm);
  return (
    <section className="osm-note" aria-label="OpenStreetMap">
      <Globe size={15} aria-hidden />
      <div>
        <SiteLink link={link}>
          {isOsm ? 'OSM note' : 'Note'} {link.number}
        </SiteLink>
        {link.realm !== 'osm:' && ` on ${nameOfSite(siteOf(link.realm, url))}`}
        {isOsm && (
          <p className="muted">
            <Credit />
          </p>
        )}
      </div>
      <CommandButton command="osmRefreshNote" icon={RefreshCw} />
      <IconButton
        icon={Send}
        label="Review and publish this note’s work"
        isDisabled={membership.actor.role === 'viewer' || !isUnpublished(note)}
        onPress={() => osm.review.open('selected')}
      />
    </section>
  );
}

/** Tells the team's own comments on a public note from those that the public can read. */
export function Publicity({ note, event }: { note: Note; event: string }): ReactNode {
  const mark = markOn(note, event);
  const link = mark?.outcome === 'sent' && parseSource(mark.source);
  if (link)
    return (
      <span className="badge osm-badge tone-accent">
        <SiteLink link={link}>Published</SiteLink>
      </span>
    );
  if (mark?.outcome === 'exported')
    return <span className="badge osm-badge tone-neutral">Handed to JOSM</span>;
  const work = linkOf(note) && workOn(note).find((each) => each.event === event);
  return (
    work && (
      <span className="badge osm-badge tone-neutral">
        {work.setAside ? 'Private' : 'Team only'}
      </span>
    )
  );
}
