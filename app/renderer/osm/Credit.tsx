import type { ReactNode } from 'react';
import { OSM_CREDIT, OSM_URL } from '../../shared/osm/site';
import { useApp, useValue } from '../shell/context';
import { WebLink } from './WebLink';
import './osm.css';

export const Credit = (): ReactNode => (
  <>
    {OSM_CREDIT}, <WebLink url={`${OSM_URL}/copyright`}>ODbL</WebLink>
  </>
);

/** Stands under the list and the table, if any of the notes are OpenStreetMap's. */
export function ListCredit(): ReactNode {
  return (
    useValue(useApp().osm.published.hasOsmNotes$) && (
      <p className="osm-credit truncate" role="note" aria-label="Credit for the notes">
        <Credit />
      </p>
    )
  );
}
