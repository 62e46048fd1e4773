import { z } from 'zod';
import {
  photoHashOf,
  positionFromValue,
  positionValue,
  tagKeyOf,
  type Field,
  type Value,
} from '../notes/fields';
import { STATUSES } from '../notes/note';
import { isPhotoHash, isPhotoType, PHOTO_TYPES } from '../notes/photos';
import { isOnGlobe } from '../notes/position';
import { areSortedAndUnique } from '../notes/tags';
import { MAX_TAG_LENGTH, tagFault, textFault } from '../notes/text';
import { Refusal, type Edit, type Step } from './change';

const checkedText = (fault: (text: string) => string | null): z.ZodString =>
  z
    .string()
    .refine((text) => fault(text) === null, { error: (issue) => fault(String(issue.input)) ?? '' });

export const textSchema = checkedText(textFault);
export const shortTextSchema = checkedText((text) => textFault(text, MAX_TAG_LENGTH));
export const tagTextSchema = checkedText(tagFault);

export const idSchema = z
  .string()
  .regex(/^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/, 'is not a lower-case UUID');

/** The years 1 to 9999, which every file format can spell. */
export const timeSchema = z.int().min(-62_135_596_800_000).max(253_402_300_799_999);

export const tagsSchema = z
  .array(z.tuple([tagTextSchema, tagTextSchema]))
  .refine(areSortedAndUnique, 'are not sorted by key, or repeat one');

export const photoHashSchema = z.string().refine(isPhotoHash, 'is not a SHA-256 in lower-case hex');

const photosSchema = z
  .array(z.tuple([photoHashSchema, z.enum(PHOTO_TYPES)]))
  .min(1)
  .refine(areSortedAndUnique, 'are not sorted by hash, or repeat one');

/** Says what is wrong with a field's value, as a sentence without its full stop; null if nothing. */
export function valueFault(field: string, value: Value): string | null {
  const about = (subject: string, fault: string | null): string | null =>
    fault && `${subject} ${fault}`;
  const key = tagKeyOf(field);
  if (key !== null)
    return (
      about('The key', tagFault(key)) ?? about('The value', value === null ? null : tagFault(value))
    );
  const hash = photoHashOf(field);
  if (hash !== null)
    return isPhotoHash(hash) && (value === null || isPhotoType(value))
      ? null
      : 'The photo is not a SHA-256 with a known type of picture';
  if (value === null) return `The ${field} cannot be removed`;
  if (field === 'description') return about('The description', textFault(value));
  if (field === 'status')
    return STATUSES.some((status) => status === value)
      ? null
      : 'The status is not open, closed or hidden';
  if (field !== 'position') return `“${field.slice(0, 40)}” is not a field of a note`;
  const position = positionFromValue(value);
  return isOnGlobe(position) && positionValue(position) === value
    ? null
    : 'The position is not on the globe';
}

function checkValues(context: z.RefinementCtx, field: string, values: readonly Value[]): void {
  for (const value of values) {
    const message = valueFault(field, value);
    if (message) return context.addIssue({ code: 'custom', message });
  }
}

const fieldSchema = z.string() as z.ZodType<Field>;
const valueSchema = z.string().nullable();
const togglesSchema = z.array(z.tuple([z.string().max(1024), z.boolean()]));

export const stateShape = {
  status: z.enum(STATUSES),
  description: textSchema,
  lat: z.int().min(-900_000_000).max(900_000_000),
  lon: z.int().min(-1_800_000_000).max(1_800_000_000),
  tags: tagsSchema,
  photos: photosSchema.optional(),
};

export const attributionShape = {
  name: shortTextSchema.optional(),
  uid: z.int().optional(),
  at: timeSchema.optional(),
};

export const stepKeySchema = z.string().regex(/^[\w.:-]{1,80}$/, 'is not a valid event key');

const stepSchema: z.ZodType<Step> = z
  .strictObject({
    create: z.strictObject(stateShape).optional(),
    set: z
      .array(
        z
          .tuple([fieldSchema, valueSchema, valueSchema])
          .superRefine(([field, before, after], context) =>
            checkValues(context, field, [before, after]),
          ),
      )
      .refine((set) => new Set(set.map(([field]) => field)).size === set.length, 'repeats a field')
      .optional(),
    comment: z.strictObject({ text: textSchema, tags: tagsSchema.optional() }).optional(),
    settle: togglesSchema.optional(),
    withdraw: togglesSchema.optional(),
    disputes: z
      .array(
        z
          .strictObject({
            field: fieldSchema,
            base: valueSchema,
            value: valueSchema,
            earlier: z.array(valueSchema).optional(),
          })
          .superRefine(({ field, base, value, earlier = [] }, context) =>
            checkValues(context, field, [base, value, ...earlier]),
          ),
      )
      .optional(),
    redact: z
      .union([
        z.strictObject({ version: z.int().positive() }),
        z.strictObject({ comment: stepKeySchema }),
      ])
      .optional(),
    yields: z.literal(true).optional(),
    origin: z.strictObject({ key: stepKeySchema, ...attributionShape }).optional(),
  })
  .refine(
    (step) =>
      !step.create || !(step.set ?? step.comment ?? step.settle ?? step.withdraw ?? step.disputes),
    'creates the note, so it can do nothing else',
  )
  .refine(
    (step) => !step.redact || Object.values(step).filter(Boolean).length === 1,
    'redacts, so it can do nothing else',
  );

export const editSchema: z.ZodType<Edit> = z.strictObject({
  note: idSchema,
  base: z.int().nonnegative(),
  source: shortTextSchema.optional(),
  steps: z
    .array(stepSchema)
    .min(1)
    .refine(
      (steps) => steps.filter((step) => !step.origin).length <= 1,
      'hold more than one without an origin',
    ),
});

const editsSchema = z.array(editSchema);

export function describeIssue(error: z.ZodError): string {
  const issue = error.issues[0];
  return issue ? `${z.core.toDotPath(issue.path)}: ${issue.message}`.replace(/^: /, '') : 'invalid';
}

/** Unknown members are refused, not dropped: they might be something that a person typed. */
export function parseEdits(input: unknown): Edit[] | Refusal {
  const parsed = editsSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  return new Refusal('invalid', `The change is not valid (edits${describeIssue(parsed.error)}).`);
}
