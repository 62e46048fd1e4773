/** The author of what comes without a token. It is in every database, and no token can be its. */
export const ANONYMOUS = { key: 0, name: 'anonymous', role: 'editor' } as const;
