export const REQUEST_CHANNEL = 'cairn:request';
export const EVENT_CHANNEL = 'cairn:event';
/** Carries paths, so only the preload script may use it. */
export const DROP_CHANNEL = 'cairn:drop';
