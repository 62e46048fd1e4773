import { Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/Button';

interface BannerProps {
  /** `accent` is for news, which is not urgent. */
  tone: 'accent' | 'warning' | 'danger';
  action: string;
  onPress: () => void;
  onDismiss?: () => void;
  children: ReactNode;
}

export function Banner({ tone, action, onPress, onDismiss, children }: BannerProps): ReactNode {
  const Icon = tone === 'accent' ? Info : TriangleAlert;
  return (
    <div className={`banner tone-${tone}`} role={tone === 'accent' ? 'status' : 'alert'}>
      <Icon size={16} aria-hidden />
      <p>{children}</p>
      <Button onPress={onPress}>{action}</Button>
      {onDismiss && <Button onPress={onDismiss}>Dismiss</Button>}
    </div>
  );
}
