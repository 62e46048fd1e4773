import type { ReactNode } from 'react';
import icon from '../../../build/icons/icon.svg?url';

export const Logo = ({ size }: { size: number }): ReactNode => (
  <img src={icon} alt="" width={size} height={size} draggable={false} />
);
