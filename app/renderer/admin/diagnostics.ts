import { ask } from '../bridge';
import type { App } from '../shell/app';
import { syncStateOf } from './admin';

export async function saveDiagnostics(app: App): Promise<void> {
  const { store, sync, results, photos, templates, maps, toasts } = app;
  const { total, conflicts } = results.result$.value;
  const mapsOf = (kind: string): number =>
    maps.list$.value.filter((map) => map.kind === kind).length;
  const name = await ask('diagnostics.save', {
    sync: syncStateOf(sync.status$.value),
    counts: {
      notes: total,
      conflicts,
      waitingChanges: store.outbox.waiting.length,
      refusedChanges: store.outbox.held.length,
      unsavedChanges: store.outbox.unsavedCount,
      photos: photos.status$.value.total,
      unsentPhotos: photos.status$.value.unsent,
      templates: templates.list$.value.length,
      offlineMaps: mapsOf('offline'),
      onlineMaps: mapsOf('online'),
    },
  });
  if (name) toasts.show(`Saved “${name}”. It holds no tokens and nothing from your notes.`);
}
