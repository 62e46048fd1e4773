import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';

export function Notice({
  tone,
  children,
}: {
  tone: 'neutral' | 'warning' | 'danger';
  children: ReactNode;
}): ReactNode {
  const Icon = tone === 'neutral' ? Info : TriangleAlert;
  return (
    <div className={`notice tone-${tone}`} role={tone === 'danger' ? 'alert' : undefined}>
      <Icon size={15} aria-hidden />
      <div>{children}</div>
    </div>
  );
}
