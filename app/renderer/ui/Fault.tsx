import type { ReactNode } from 'react';

/** What is wrong with the field above, if anything. */
export const Fault = ({ children }: { children: string | null }): ReactNode =>
  children && (
    <p className="field-hint tone-danger" role="alert">
      {children}
    </p>
  );
