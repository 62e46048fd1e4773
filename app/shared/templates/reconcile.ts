import { z } from 'zod';
import { MAX_TAG_LENGTH, truncate } from '../notes/text';
import { ownerSchema } from '../sync/owner';
import { templateSchema, type Template, type TemplatesReply } from './template';

/** A template as a desktop keeps it. */
export const keptTemplateSchema = z.object({
  id: z.string(),
  /** The only team that it is offered in and sent to. Two teams may each have one with its id. */
  team: ownerSchema.optional(),
  /** The server's version that it follows from, or 0. */
  base: z.int(),
  content: templateSchema.nullable(),
  /** Absent when the server has this content. Else what has been sent since `base`, with no reply. */
  unsent: z.array(templateSchema.nullable()).optional(),
});
export type KeptTemplate = z.infer<typeof keptTemplateSchema>;

export interface Reconciled {
  readonly kept: KeptTemplate[];
  /** The names of the templates that someone else changed first. */
  readonly overtaken: string[];
}

const COPY = ' (copy)';

export const copyOf = (template: Template): Template => ({
  ...template,
  name: truncate(template.name, MAX_TAG_LENGTH - COPY.length) + COPY,
  key: null,
});

const spell = (template: Template | null): string =>
  JSON.stringify(template && templateSchema.parse(template));

const isSame = (a: Template | null, b: Template | null): boolean => spell(a) === spell(b);

/** To be stored before a request, so that its effect is recognised even if the reply is lost. */
export const markSent = (kept: readonly KeptTemplate[]): KeptTemplate[] =>
  kept.map((one) =>
    one.unsent && !one.unsent.some((sent) => isSame(sent, one.content))
      ? { ...one, unsent: [...one.unsent, one.content] }
      : one,
  );

/** One team's templates, with another's added as new ones. What a team has already stands. */
export function withBrought(
  own: readonly KeptTemplate[],
  brought: readonly KeptTemplate[],
  newId: () => string,
): KeptTemplate[] {
  const added = brought.flatMap(({ id, content }): KeptTemplate[] => {
    const present = own.find((one) => one.id === id);
    if (!content || isSame(present?.content ?? null, content)) return [];
    return present
      ? [{ id: newId(), base: 0, content: copyOf(content), unsent: [] }]
      : [{ id, base: 0, content, unsent: [] }];
  });
  return [...own, ...added];
}

/** As with notes, the higher version stands and nothing typed is lost: the other becomes a copy. */
export function reconcile(
  mine: readonly KeptTemplate[],
  shared: TemplatesReply['templates'],
  newId: () => string,
): Reconciled {
  const kept = new Map<string, KeptTemplate>(
    shared.flatMap(({ id, version, content }) =>
      content === undefined ? [] : [[id, { id, base: version, content }]],
    ),
  );
  const unreadable = new Set(shared.filter(({ id }) => !kept.has(id)).map(({ id }) => id));
  const overtaken: string[] = [];
  const keepCopy = (content: Template | null): void => {
    if (!content) return;
    const id = newId();
    kept.set(id, { id, base: 0, content: copyOf(content), unsent: [] });
  };
  for (const one of mine) {
    const { id, content, unsent } = one;
    const theirs = kept.get(id);
    if (unreadable.has(id)) kept.set(id, one);
    if (unreadable.has(id) || isSame(theirs?.content ?? null, content)) continue;
    if (!theirs || theirs.base < one.base) {
      // The server lost versions. What it has now may be older than mine, or typed since.
      kept.set(id, { id, base: theirs?.base ?? 0, content, unsent: [] });
      keepCopy(theirs?.content ?? null);
    } else if (unsent?.some((sent) => isSame(sent, theirs.content)))
      kept.set(id, { id, base: theirs.base, content, unsent: [] });
    else if (unsent && theirs.base === one.base) kept.set(id, one);
    else if (unsent) {
      overtaken.push(content?.name ?? theirs.content?.name ?? '');
      keepCopy(content);
    }
  }
  return { kept: [...kept.values()], overtaken };
}
