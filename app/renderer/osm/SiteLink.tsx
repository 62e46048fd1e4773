import type { ReactNode } from 'react';
import { pageOf, type Link } from '../../shared/osm/site';
import { useApp, useValue } from '../shell/context';
import { WebLink } from './WebLink';

/** Leads to a note's public page. */
export function SiteLink({ link, children }: { link: Link; children: ReactNode }): ReactNode {
  const { url } = useValue(useApp().osm.state$);
  return <WebLink url={pageOf(link, url)}>{children}</WebLink>;
}
