import { z } from 'zod';
import { toTags, type Tag, type Tags } from '../../../shared/notes/tags';
import { tagFault, textFault, truncate } from '../../../shared/notes/text';
import { membersOf } from './body';
import { readTime } from './time';

// Each message finishes the sentence “The parameter NAME …”.

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A number in JSON, or its digits anywhere else. */
export const numeric = (schema: z.ZodNumber): z.ZodType<number> =>
  z.preprocess(
    (value) => (typeof value === 'string' && DECIMAL.test(value.trim()) ? Number(value) : value),
    schema,
  );

export const whole = (least: number, most: number): z.ZodType<number> =>
  numeric(z.int(`must be a whole number from ${least} to ${most}`).min(least).max(most));

const degrees = (most: number): z.ZodType<number> =>
  numeric(z.number(`must be a number from -${most} to ${most}`).min(-most).max(most));

export const latitude = degrees(90);
export const longitude = degrees(180);

export const pathNumber = numeric(z.int());

function refuse(context: z.RefinementCtx, message: string): never {
  context.addIssue({ code: 'custom', message });
  return z.NEVER;
}

export const anyText = z.string('must be text').superRefine((text, context) => {
  const fault = textFault(text);
  if (fault) refuse(context, fault);
});

export const words = anyText.refine((text) => text.trim() !== '', 'cannot be blank');

function readTags(input: unknown, context: z.RefinementCtx): Tags {
  const members = membersOf(typeof input === 'string' ? input : JSON.stringify(input));
  if (!members)
    return refuse(context, 'must be a JSON object, such as {"survey":"yes"}, or tags[survey]=yes');
  const tags: Tag[] = [];
  for (const [key, value] of members) {
    const subject = `has a tag “${truncate(key, 40)}” whose`;
    if (typeof value !== 'string') return refuse(context, `${subject} value is not text`);
    if (key === '' || value === '') continue;
    const [keyFault, valueFault] = [tagFault(key), tagFault(value)];
    if (keyFault) return refuse(context, `${subject} key ${keyFault}`);
    if (valueFault) return refuse(context, `${subject} value ${valueFault}`);
    tags.push([key, value]);
  }
  return toTags(tags);
}

// Not a zod record, which would drop a key named __proto__.
export const tagSet = z
  .unknown()
  .meta({ type: ['string', 'object'], additionalProperties: { type: 'string' } })
  .transform(readTags);

export const moment = z
  .string()
  .transform(readTime)
  .refine(Number.isFinite, 'is not a time. Write it as 2026-03-04T09:15:00Z');
