import { VIEWER_REASON } from '../../shared/changes/permissions';
import {
  MAX_TEMPLATES,
  type Template,
  type TemplatesReply,
  type TemplatesRequest,
} from '../../shared/templates/template';
import { upsertRows } from '../database/bulk';
import { toJson, type Queries } from '../database/tables';
import { ServerError } from '../errors';
import type { User } from '../users/users';

/** Takes the changes that follow from the current versions, and passes over the others. */
export async function exchangeTemplates(
  db: Queries,
  user: User,
  { changes }: TemplatesRequest,
  now: number,
): Promise<TemplatesReply> {
  if (changes.length > 0 && user.role === 'viewer')
    throw new ServerError('forbidden', VIEWER_REASON);
  const stored = await db.selectFrom('templates').selectAll().orderBy('id').execute();
  const rows = new Map(stored.map((row) => [row.id, row]));
  for (const { id, base, content } of changes) {
    if (base !== (rows.get(id)?.version ?? 0)) continue;
    const json = toJson(content ?? undefined);
    const row = { id, version: base + 1, author: user.key, updated_at: now, content: json };
    await upsertRows(
      db,
      'templates',
      [row],
      ['id'],
      ['version', 'author', 'updated_at', 'content'],
    );
    rows.set(id, row);
  }
  const templates = Array.from(rows.values(), ({ id, version, content }) => ({
    id,
    version,
    content: JSON.parse(content ?? 'null') as Template | null,
  }));
  if (templates.filter(({ content }) => content).length > MAX_TEMPLATES)
    throw new ServerError(
      'too-large',
      `A team can have at most ${MAX_TEMPLATES} templates. Delete some.`,
    );
  return { templates };
}
