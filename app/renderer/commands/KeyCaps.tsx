import type { ReactNode } from 'react';
import { useApp } from '../shell/context';
import { keyNames } from './keys';

export function KeyCaps({ accelerator }: { accelerator: string | undefined }): ReactNode {
  const { isMac } = useApp();
  if (!accelerator) return null;
  return (
    <span className="keys">
      {keyNames(accelerator, isMac).map((name) => (
        <kbd key={name}>{name}</kbd>
      ))}
    </span>
  );
}
