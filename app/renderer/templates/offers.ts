import type { TEMPLATE_COMMANDS } from '../../shared/templates/commands';
import type { Template } from '../../shared/templates/template';
import { editing, open, type Offer, type Offers } from '../commands/offer';
import type { App } from '../shell/app';

export const TEMPLATE_OFFERS: Offers<typeof TEMPLATE_COMMANDS> = {
  templates: open('templates'),
  ready: open('ready'),
};

async function makeNote({ gps, editor, focus }: App, template: Template): Promise<void> {
  const located = await gps.locate();
  if (!located) return;
  editor.create(
    located.position,
    [...located.tags, ...template.tags],
    `New note: ${template.name}`,
    template.name,
  );
  // Not a text field, unless it has to be, so that the next key can make the next note.
  focus.requestWhenDrawn('template');
}

/** A note at the GPS position, or the map's centre. */
export const noteFrom = (template: Template): ((app: App) => Offer) =>
  editing((app) => () => {
    app.toasts.reportFailure(makeNote(app, template));
  });
