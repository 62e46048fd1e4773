export const OSM_REQUESTS = {} as const;

export interface OsmResults {}

export interface OsmEvents {}
