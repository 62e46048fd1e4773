import type { Policy } from './policy';

/** The server that the policy allows instead of the one at `url`; undefined if that one is allowed. */
export const requiredInstead = (rule: Policy['server'], url: string): string | undefined =>
  rule?.locked && rule.url !== url ? rule.url : undefined;
