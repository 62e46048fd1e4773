import type { ReactNode } from 'react';
import icon from './icon.svg?url';

export const Logo = ({ size }: { size: number }): ReactNode => (
  <img src={icon} alt="" width={size} height={size} draggable={false} />
);
