import { z } from 'zod';
import { idSchema, tagsSchema, tagTextSchema } from '../changes/schema';
import type { NoteState } from '../notes/note';
import { getTag } from '../notes/tags';

/** Digits, because no command has one. */
export const TEMPLATE_KEYS = ['1', '2', '3', '4', '5', '6', '7', '8', '9', '0'] as const;
export const MAX_TEMPLATES = 500;
export const MAX_FIELDS = 50;
export const MAX_VALUES = 200;

export const templateSchema = z.object({
  name: tagTextSchema,
  key: z.enum(TEMPLATE_KEYS).nullable(),
  /** What a note is given, and known by afterwards. */
  tags: tagsSchema.min(1).max(MAX_FIELDS),
  /** A field without values takes any text. */
  fields: z
    .array(z.object({ key: tagTextSchema, values: z.array(tagTextSchema).max(MAX_VALUES) }))
    .max(MAX_FIELDS),
});
export type Template = z.infer<typeof templateSchema>;
export type TemplateField = Template['fields'][number];

/** Null content deletes the template. A change is taken only if `base` is its version, or 0 for a new one. */
export const templatesRequestSchema = z.object({
  changes: z
    .array(
      z.object({ id: idSchema, base: z.int().nonnegative(), content: templateSchema.nullable() }),
    )
    .max(MAX_TEMPLATES),
});
export type TemplatesRequest = z.infer<typeof templatesRequestSchema>;

/** All the team's templates, deleted ones too, after the changes. One that cannot be read has no content. */
export const templatesReplySchema = z.object({
  templates: z.array(
    z.object({
      id: idSchema,
      version: z.int(),
      content: templateSchema.nullish().catch(undefined),
    }),
  ),
});
export type TemplatesReply = z.infer<typeof templatesReplySchema>;

/** Of the templates whose preset tags a note has: the one that its description begins with, else the one with the most. */
export function templateFor(
  { tags, description }: Pick<NoteState, 'tags' | 'description'>,
  templates: readonly Template[],
): Template | undefined {
  const named = ({ name }: Template): number => (description.startsWith(name) ? name.length : 0);
  return templates
    .filter((template) => template.tags.every(([key, value]) => getTag(tags, key) === value))
    .sort((a, b) => named(b) - named(a) || b.tags.length - a.tags.length)[0];
}

/** The tags that templates name, with a null value for a field that takes any text. */
export const tagsOfTemplates = (
  templates: readonly Template[],
): (readonly [key: string, value: string | null])[] =>
  templates.flatMap(({ tags, fields }) => [
    ...tags,
    ...fields.flatMap(({ key, values }) => [null, ...values].map((value) => [key, value] as const)),
  ]);
