export const PHOTO_REQUESTS = {} as const;

export interface PhotoResults {}

export interface PhotoEvents {}
