import { expect } from '@playwright/test';
import type { TemplateForm } from '../../app/shared/templates/form';
import type { Person } from './person';

/** It gets the first free key. */
export async function addTemplate(
  person: Person,
  { name, tags, fields }: Omit<TemplateForm, 'key'>,
): Promise<void> {
  const dialog = person.page.getByRole('dialog');
  await expect(person.search).toBeVisible();
  await person.desktop.clickMenu('templates');
  await person.button('New template').click();
  await dialog.getByLabel('Name', { exact: true }).fill(name);
  await dialog.getByLabel('Preset tags').fill(tags);
  for (const [index, { key, values }] of fields.entries()) {
    await person.button('Add a field').click();
    await dialog.getByLabel(`Key of field ${index + 1}`).fill(key);
    await dialog.getByLabel(`Allowed values of field ${index + 1}`).fill(values);
  }
  await person.button('Save template').click();
  await expect(person.button(`Edit ${name}`)).toBeVisible();
  await person.button('Close dialog').click();
  await expect(dialog).toBeHidden();
}
