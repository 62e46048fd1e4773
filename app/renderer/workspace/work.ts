import type { KeptTemplate } from '../../shared/templates/reconcile';
import type { WorkspaceState } from './state';

const notIn = <T>(items: readonly T[], others: readonly T[]): T[] => {
  const known = new Set(others.map((other) => JSON.stringify(other)));
  return items.filter((item) => !known.has(JSON.stringify(item)));
};

/** What a person has made in the workspace, as against how they left the window. */
const workIn = (state: WorkspaceState): unknown[] =>
  [
    ...Object.entries(state.drafts),
    ...state.templates.flatMap(({ id, content, unsent }) => (unsent ? { id, content } : [])),
    ...state.savedSearches,
    state.templateDraft,
    state.bulkComment,
  ].filter(Boolean);

/** How many templates, saved searches and half-typed texts `state` has that `earlier` lacks. */
export const countNewWork = (state: WorkspaceState, earlier: WorkspaceState): number =>
  notIn(workIn(state), workIn(earlier)).length;

/** Two teams may each have a template with one id. */
const areOne = (a: KeptTemplate, b: KeptTemplate): boolean =>
  a.id === b.id && (!a.team || !b.team || a.team.server === b.team.server);

/** A restored workspace, with the work of the present one laid over it. */
export function withWorkOf(restored: WorkspaceState, present: WorkspaceState): WorkspaceState {
  const unsent = present.templates.filter((template) => template.unsent);
  const searches = present.savedSearches;
  return {
    ...restored,
    drafts: { ...restored.drafts, ...present.drafts },
    templates: [
      ...restored.templates.filter((old) => !unsent.some((one) => areOne(one, old))),
      ...unsent,
    ],
    savedSearches: [
      ...restored.savedSearches.filter((old) => !searches.some(({ name }) => name === old.name)),
      ...searches,
    ],
    templateDraft: present.templateDraft ?? restored.templateDraft,
    bulkComment: present.bulkComment || restored.bulkComment,
    unreadable: [...notIn(restored.unreadable, present.unreadable), ...present.unreadable],
  };
}
