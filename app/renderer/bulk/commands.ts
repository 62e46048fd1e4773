import { formatTagText } from '../../shared/bulk/tag-text';
import { plural } from '../../shared/notes/text';
import { ask } from '../bridge';
import type { App } from '../shell/app';
import { sharedTags } from './selected-tags';

export async function copyTags({ selection, toasts }: App): Promise<void> {
  const lines = sharedTags(selection.notes).filter(([, value]) => value !== null);
  if (lines.length === 0)
    throw new Error(
      selection.isMany ? 'These notes have no tag in common.' : 'This note has no tags.',
    );
  await ask('clipboard.writeText', { text: formatTagText(lines) });
  toasts.show(`Copied ${plural(lines.length, 'tag')}.`);
}

export async function pasteTags({ bulk$ }: App): Promise<void> {
  bulk$.next({ form: 'lines', values: { lines: await ask('clipboard.readTags') } });
}

export function editTagsAsText({ selection, bulk$ }: App): void {
  const before = sharedTags(selection.notes);
  bulk$.next({ form: 'lines', values: { lines: formatTagText(before) }, before });
}
