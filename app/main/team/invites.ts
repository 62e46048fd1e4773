import type { Policy } from '../../shared/admin/policy';
import { requiredInstead } from '../../shared/admin/server-lock';
import { parseInvite, type Invite } from '../../shared/sync/invite';
import { PlainError } from '../failure';

/** Exactly a token's shape, so that a password left on the clipboard is never sent anywhere. */
const TOKEN = /(?<![\w-])cairn_[\da-f]{48}(?![\w-])/;

/** With a preset address, a token alone is an invite. Throws for a server that the policy rules out. */
export function readInvite(
  text: string,
  rule: Policy['server'],
  joined: string | undefined,
): Invite | null {
  // The token of a damaged invite belongs to whatever server that named.
  const token = /cairn:\/\//i.test(text) ? undefined : TOKEN.exec(text)?.[0];
  const invite = parseInvite(text) ?? (token && rule?.url ? { url: rule.url, token } : null);
  if (!invite || !rule?.locked) return invite;
  const required = requiredInstead(rule, invite.url);
  if (required)
    throw new PlainError(
      `This invite is for ${invite.url}, but your admin allows only ${required} on this computer. Ask for an invite to that server.`,
    );
  if (rule.url === undefined && invite.url !== joined)
    throw new PlainError('No new team can be joined until your admin mends the policy file.');
  return invite;
}
