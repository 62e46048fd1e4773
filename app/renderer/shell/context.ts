import { createContext, use, useCallback, useSyncExternalStore, type RefCallback } from 'react';
import type { BehaviorSubject, Observable } from 'rxjs';
import type { Note } from '../../shared/notes/note';
import type { WorkspaceState } from '../workspace/state';
import type { App } from './app';
import type { FocusTarget } from './focus';

export const AppContext = createContext<App | null>(null);

export function useApp(): App {
  const app = use(AppContext);
  if (!app) throw new Error('The app has not started');
  return app;
}

/** Reads a value again whenever the stream fires, and redraws only if it is another. */
export function useReading<T>(stream: Observable<unknown>, read: () => T): T {
  const subscribe = useCallback(
    (notify: () => void) => {
      const subscription = stream.subscribe(notify);
      return () => {
        subscription.unsubscribe();
      };
    },
    [stream],
  );
  return useSyncExternalStore(subscribe, read);
}

export const useValue = <T>(subject: BehaviorSubject<T>): T =>
  useReading(subject, () => subject.value);

export function useWorkspace<Key extends keyof WorkspaceState>(key: Key): WorkspaceState[Key] {
  const { workspace } = useApp();
  return useReading(workspace.state$, () => workspace.state[key]);
}

export function useActiveNote(): Note | undefined {
  const { store, selection } = useApp();
  const slot = useValue(selection.activeSlot$);
  return useReading(store.view.changed$, () => store.view.all[slot ?? -1]);
}

export function useFocusTarget<Element extends HTMLElement>(
  target: FocusTarget,
): RefCallback<Element> {
  const { focus } = useApp();
  return useCallback(
    (element: Element | null) => (element ? focus.register(target, element) : undefined),
    [focus, target],
  );
}
