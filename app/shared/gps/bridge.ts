export const GPS_REQUESTS = {} as const;

export interface GpsResults {}

export interface GpsEvents {}
