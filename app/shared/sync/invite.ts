export interface Invite {
  /** The server's address, with no slash at its end. */
  readonly url: string;
  readonly token: string;
}

export const formatInvite = ({ url, token }: Invite): string =>
  `cairn://join?${new URLSearchParams({ server: url, token }).toString()}`;

/** Finds an invite anywhere in the text, since it is often copied with the message around it. */
export function parseInvite(text: string): Invite | null {
  const query = /cairn:\/\/join\/?\?([\w%&=.*+:/~-]*[\w-])/.exec(text)?.[1];
  const members = new URLSearchParams(query ?? '');
  const url = normaliseServerUrl(members.get('server') ?? '');
  const token = members.get('token');
  return url && token && /^[\w-]+$/.test(token) ? { url, token } : null;
}

/** Null unless it is a plain http or https address. */
export function normaliseServerUrl(address: string): string | null {
  if (!URL.canParse(address)) return null;
  const url = new URL(address);
  if (!/^https?:$/.test(url.protocol) || url.username || url.password) return null;
  return url.origin + url.pathname.replace(/\/+$/, '');
}
