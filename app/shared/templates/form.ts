import { z } from 'zod';
import { formatTagText, parseTagText } from '../bulk/tag-text';
import { toTags, type Tag } from '../notes/tags';
import { cleanText, tagFault } from '../notes/text';
import {
  MAX_FIELDS,
  MAX_VALUES,
  templateSchema,
  type Template,
  type TemplateField,
} from './template';

/** A template as it is typed. Tags are `key=value` lines, and a field's values are a `;` list. */
const formSchema = z.object({
  name: z.string(),
  key: templateSchema.shape.key,
  tags: z.string(),
  fields: z.array(z.object({ key: z.string(), values: z.string() })),
});
export type TemplateForm = z.infer<typeof formSchema>;

/** `from` is the form as it was when the typing began; a new template has none. */
export const templateDraftSchema = z.object({
  id: z.string(),
  form: formSchema,
  from: formSchema.optional(),
});
export type TemplateDraft = z.infer<typeof templateDraftSchema>;

export const toForm = ({ name, key, tags, fields }: Template): TemplateForm => ({
  name,
  key,
  tags: formatTagText(tags),
  fields: fields.map((field) => ({ key: field.key, values: field.values.join('; ') })),
});

const tidy = (text: string): string => cleanText(text).trim();

/** Returns the fault as text. */
export function fromForm(form: TemplateForm): Template | string {
  const name = tidy(form.name);
  const nameFault = tagFault(name);
  if (nameFault) return name ? `The name ${nameFault}.` : 'Give the template a name.';
  const lines = parseTagText(form.tags);
  if (typeof lines === 'string') return `In the preset tags: ${lines}`;
  const tags = lines.filter((line): line is Tag => line[1] !== null);
  if (tags.length < lines.length) return 'A preset tag needs a value. For any value, add a field.';
  if (tags.length === 0)
    return 'Give at least one preset tag, such as category=sign. Notes are known by it.';

  const fields: TemplateField[] = [];
  const keys = new Set(tags.map(([key]) => key));
  for (const field of form.fields) {
    const key = tidy(field.key);
    const values = [...new Set(field.values.split(';').map(tidy).filter(Boolean))];
    if (!key && values.length === 0) continue;
    if (!key) return `Give the field with “${values[0] ?? ''}” a key.`;
    const fault = [key, ...values].map(tagFault).find(Boolean);
    if (fault) return `A field’s key or value ${fault}.`;
    if (keys.has(key)) return `“${key}” is in the template twice. Remove one.`;
    if (values.length > MAX_VALUES) return `A field can offer at most ${MAX_VALUES} values.`;
    keys.add(key);
    fields.push({ key, values });
  }
  if (Math.max(tags.length, fields.length) > MAX_FIELDS)
    return `A template can have at most ${MAX_FIELDS} preset tags and ${MAX_FIELDS} fields.`;
  return { name, key: form.key, tags: toTags(tags).map(([key, value]) => [key, value]), fields };
}
