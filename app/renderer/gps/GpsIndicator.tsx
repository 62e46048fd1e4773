import type { ReactNode } from 'react';
export function GpsIndicator(): ReactNode {
  return null;
}
