import { hashOf } from '../../app/formats/photos/identify';
import type { Note } from '../../app/shared/notes/note';
import { photoPath } from '../../app/shared/photos/protocol';
import { decodePage } from '../../app/shared/sync/page';
import { syncPath, type Checkpoint, type SyncRoute } from '../../app/shared/sync/protocol';
import type { TemplatesReply } from '../../app/shared/templates/template';

/** All that a server gives a member. */
export interface Served {
  readonly checkpoint: Checkpoint;
  readonly notes: readonly Note[];
  /** The hashes of the bytes that came for the notes' photos. */
  readonly photos: readonly string[];
  readonly templates?: TemplatesReply['templates'];
}

/** Someone who talks to a server without a desktop. */
export class Member {
  constructor(
    private readonly url: string,
    private readonly token: string,
  ) {}

  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = { authorization: `Bearer ${this.token}`, 'content-type': 'application/json' };
    const response = await fetch(this.url + path, { ...init, headers });
    if (!response.ok) throw new Error(`${path} gave ${response.status}: ${await response.text()}`);
    return response;
  }

  sync(route: SyncRoute, body: object): Promise<Response> {
    return this.fetch(syncPath(route), { method: 'POST', body: JSON.stringify(body) });
  }

  async readNotes(): Promise<Omit<Served, 'templates'>> {
    const page = await this.sync('pull', { checkpoint: null });
    const { checkpoint, notes } = decodePage(await page.text());
    const photos: string[] = [];
    for (const [hash] of notes.flatMap((note) => note.photos ?? []))
      photos.push(hashOf(Buffer.from(await (await this.fetch(photoPath(hash))).arrayBuffer())));
    return { checkpoint, notes, photos };
  }

  async readAll(): Promise<Served> {
    const reply = await this.sync('templates', { changes: [] });
    const { templates } = (await reply.json()) as TemplatesReply;
    return { ...(await this.readNotes()), templates };
  }
}
