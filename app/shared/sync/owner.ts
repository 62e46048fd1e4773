import { z } from 'zod';

/** The team that a change or a template belongs to. Its server's id decides; the address is for people. */
export const ownerSchema = z.object({ server: z.string(), url: z.string().optional() });
export type Owner = z.infer<typeof ownerSchema>;

export interface Owned {
  /** Absent until the desktop is first in a team, and in what 0.2.0 stored. */
  readonly team?: Owner;
}

export const belongsTo = ({ team }: Owned, owner: Owner | undefined): boolean =>
  !team || team.server === owner?.server;

/** Groups what belongs to teams, each under the last address known for it. */
export function byOwner<Item extends Owned>(items: readonly Item[]): [Owner, Item[]][] {
  const groups = new Map<string, [Owner, Item[]]>();
  for (const item of items) {
    if (!item.team) continue;
    const { server, url } = item.team;
    const [known, members = []] = groups.get(server) ?? [];
    members.push(item);
    groups.set(server, [{ server, url: url ?? known?.url }, members]);
  }
  return [...groups.values()];
}
