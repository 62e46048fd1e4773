export const MAP_REQUESTS = {} as const;

export interface MapResults {}

export interface MapEvents {}
