export const ADMIN_REQUESTS = {} as const;

export interface AdminResults {}

export interface AdminEvents {}
