import { X } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Button, IconButton } from '../ui/Button';
import { useApp, useValue } from './context';

const SHOWN_FOR = 7000;

export function ToastRegion(): ReactNode {
  const { toasts } = useApp();
  const toast = useValue(toasts.toast$);
  const [pointedAt, setPointedAt] = useState<typeof toast>(null);
  useEffect(() => {
    if (!toast || toast.tone === 'error' || pointedAt === toast) return undefined;
    const timer = setTimeout(() => {
      toasts.dismiss();
    }, SHOWN_FOR);
    return () => {
      clearTimeout(timer);
    };
  }, [toast, toasts, pointedAt]);

  return (
    <div className="toast-region" role="status" aria-label="Messages" data-react-aria-top-layer>
      {toast && (
        <div
          className="toast"
          data-tone={toast.tone}
          onPointerEnter={() => {
            setPointedAt(toast);
          }}
          onPointerLeave={() => {
            setPointedAt(null);
          }}
        >
          <p>{toast.text}</p>
          {toast.action && (
            <Button variant="quiet" onPress={toast.action.run}>
              {toast.action.label}
            </Button>
          )}
          <IconButton
            icon={X}
            label="Dismiss"
            small
            onPress={() => {
              toasts.dismiss();
            }}
          />
        </div>
      )}
    </div>
  );
}
