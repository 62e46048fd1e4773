import { z } from 'zod';
import type { Policy } from '../../shared/admin/policy';
import { areaSchema, type Area } from '../../shared/osm/search';
import { normaliseSite, OSM_URL, realmOf } from '../../shared/osm/site';
import { PlainError } from '../failure';
import type { SettingsFile } from '../profile/settings-file';

const loginSchema = z.object({
  /** The token is good for this site and application, and goes nowhere else. */
  url: z.string(),
  clientId: z.string(),
  uid: z.number(),
  name: z.string(),
  token: z.union([z.object({ sealed: z.string() }), z.object({ plain: z.string() })]),
});
export type Login = z.infer<typeof loginSchema>;

export const storedSchema = z.object({
  url: z.string().optional(),
  clientId: z.string().optional(),
  login: loginSchema.optional(),
  areas: z.array(areaSchema),
});
type Stored = z.infer<typeof storedSchema>;

export interface Server {
  readonly url: string;
  readonly clientId: string;
}

/** The server, the login and the saved areas: the user's choices over the admin's, unless those are locked. */
export class Settings {
  private stored: Stored;

  constructor(
    private readonly file: SettingsFile<Stored>,
    private readonly policy: () => Policy['openstreetmap'],
  ) {
    this.stored = file.read() ?? { areas: [] };
  }

  get isLocked(): boolean {
    return this.policy()?.locked === true;
  }

  get server(): Server {
    const { url, clientId } = this.isLocked ? this.preset : this.stored;
    return { url: url ?? this.preset.url, clientId: clientId ?? this.preset.clientId };
  }

  get login(): Login | undefined {
    const { login } = this.stored;
    const { url, clientId } = this.server;
    return login?.url === url && login.clientId === clientId ? login : undefined;
  }

  get areas(): Area[] {
    return this.stored.areas.filter(({ realm }) => realm === realmOf(this.server.url));
  }

  /** The server that the typed values stand for. Throws if it may not be set. */
  check(typed: Server): Server {
    if (this.isLocked) throw new PlainError('Your admin has set the server, and locked it.');
    const url = typed.url.trim() ? normaliseSite(typed.url) : this.preset.url;
    if (!url) throw new PlainError(`Give a web address, such as ${OSM_URL}.`);
    return { url, clientId: typed.clientId.trim() };
  }

  /** What equals the admin's preset goes on following it. */
  setServer({ url, clientId }: Server): Promise<void> {
    const { preset } = this;
    const isPreset = url === preset.url;
    return this.update({
      url: isPreset ? undefined : url,
      clientId: isPreset && clientId === preset.clientId ? undefined : clientId,
    });
  }

  setLogin(login: Login | undefined): Promise<void> {
    return this.update({ login });
  }

  saveArea(area: Area): Promise<void> {
    const { areas } = this.stored;
    const index = areas.findIndex(({ id }) => id === area.id);
    return this.update({ areas: index < 0 ? [...areas, area] : areas.with(index, area) });
  }

  removeArea(id: string): Promise<void> {
    return this.update({ areas: this.stored.areas.filter((area) => area.id !== id) });
  }

  private get preset(): Server {
    const { url = OSM_URL, clientId = '' } = this.policy() ?? {};
    const site = normaliseSite(url);
    if (!site) throw new PlainError('The OpenStreetMap address that your admin set is not valid.');
    return { url: site, clientId };
  }

  private update(patch: Partial<Stored>): Promise<void> {
    return this.file.keep((this.stored = { ...this.stored, ...patch }));
  }
}
