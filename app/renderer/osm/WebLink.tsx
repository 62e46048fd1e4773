import type { ReactNode } from 'react';
import { ask } from '../bridge';
import { useApp } from '../shell/context';

/** Opens in the system's browser. */
export function WebLink({ url, children }: { url: string; children: ReactNode }): ReactNode {
  const { toasts } = useApp();
  return (
    <a
      href={url}
      title={url}
      onClick={(event) => {
        event.preventDefault();
        toasts.reportFailure(ask('app.openLink', { url }));
      }}
    >
      {children}
    </a>
  );
}
