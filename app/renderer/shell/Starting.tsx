import type { ReactNode } from 'react';
import { Button } from '../ui/Button';
import { Logo } from '../ui/Logo';

export function Starting(): ReactNode {
  return (
    <div className="splash splash-delayed" role="status">
      <Logo size={48} />
      <p>Opening your notes…</p>
    </div>
  );
}

export function StartFailed({ reason }: { reason: string }): ReactNode {
  return (
    <div className="splash" role="alert">
      <Logo size={48} />
      <h1>Cairn could not open your notes</h1>
      <p>{reason}</p>
      <p>Nothing was deleted.</p>
      <Button
        variant="primary"
        onPress={() => {
          location.reload();
        }}
      >
        Try again
      </Button>
    </div>
  );
}
