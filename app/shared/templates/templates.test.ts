import { expect, it } from 'vitest';
import { fromForm, toForm } from './form';
import { reconcile, withBrought } from './reconcile';
import { templateFor, templateSchema, templatesReplySchema } from './template';

const FORM = {
  name: ' Broken sign ',
  key: '1',
  tags: 'survey=yes\ncategory=sign',
  fields: [
    { key: 'condition', values: 'bent; faded;;bent' },
    { key: 'ref', values: '' },
    { key: '', values: '' },
  ],
};

it('reads a form into a valid template, and back', () => {
  const template = fromForm(FORM);
  expect(templateSchema.parse(template)).toEqual({
    name: 'Broken sign',
    key: '1',
    tags: [
      ['category', 'sign'],
      ['survey', 'yes'],
    ],
    fields: [
      { key: 'condition', values: ['bent', 'faded'] },
      { key: 'ref', values: [] },
    ],
  });
  expect(fromForm(toForm(template))).toEqual(template);
});

it.each([
  [{ name: ' ' }, 'a name'],
  [{ tags: '' }, 'at least one preset tag'],
  [{ tags: 'category' }, 'Line 1 is not key=value'],
  [{ tags: 'category=*' }, 'add a field'],
  [{ fields: [{ key: 'category', values: '' }] }, 'twice'],
  [{ fields: [{ key: '', values: 'bent' }] }, '“bent” a key'],
  [{ fields: [{ key: 'k', values: 'x'.repeat(256) }] }, '255'],
])('says what is wrong with %j', (patch, fault) => {
  expect(fromForm({ ...FORM, ...patch })).toContain(fault);
});

it('knows a note by the most exact template whose preset tags it has', () => {
  const [exact, loose] = [fromForm(FORM), fromForm({ ...FORM, tags: 'category=sign' })];
  const twin = { ...loose, name: 'Missing sign' };
  const find = (tags, description = '') => templateFor({ tags, description }, [loose, exact, twin]);
  expect(find(exact.tags)).toBe(exact);
  expect(find(loose.tags)).toBe(loose);
  expect(find(loose.tags, 'Missing sign, by the gate')).toBe(twin);
  expect(find([['category', 'bench']], 'Missing sign')).toBeUndefined();
});

it('adds another team’s templates as new ones, and overwrites none', () => {
  const kept = (id, name) => ({ id, base: 7, content: name && { ...fromForm(FORM), name } });
  const own = [kept('same', 'Sign'), kept('differs', 'Gate')];
  const brought = [own[0], kept('differs', 'Stile'), kept('new', 'Well'), kept('deleted', null)];
  expect(withBrought(own, brought, () => 'copy')).toMatchObject([
    ...own,
    { id: 'copy', base: 0, content: { name: 'Stile (copy)' }, unsent: [] },
    { id: 'new', base: 0, content: { name: 'Well' }, unsent: [] },
  ]);
});

it('a template that the server has in a form we cannot read costs no other, nor our copy', () => {
  const oak = { name: 'Oak', key: null, tags: [['natural', 'tree']], fields: [] };
  const [sound, odd, unknown] = [1, 2, 3].map((n) => `00000000-0000-4000-8000-00000000000${n}`);
  const { templates } = templatesReplySchema.parse({
    templates: [
      { id: sound, version: 1, content: oak },
      { id: odd, version: 2, content: { ...oak, key: 'F1' } },
      { id: unknown, version: 1, content: 7 },
    ],
  });
  const mine = { id: odd, base: 1, content: oak };
  expect(reconcile([mine], templates, () => 'new')).toEqual({
    kept: [{ id: sound, base: 1, content: oak }, mine],
    overtaken: [],
  });
});
