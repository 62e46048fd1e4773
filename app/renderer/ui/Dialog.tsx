import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { IconButton } from './Button';

interface DialogProps {
  title: string;
  onClose: () => void;
  size?: 'medium' | 'wide';
  /** Escape then does not close it, since that would drop what was typed. */
  holdsText?: boolean;
  /** The buttons, main one last. */
  footer?: ReactNode;
  children: ReactNode;
}

export function Dialog({
  title,
  onClose,
  size,
  holdsText,
  footer,
  children,
}: DialogProps): ReactNode {
  return (
    <ModalOverlay
      className="overlay"
      isOpen
      isKeyboardDismissDisabled={holdsText}
      onOpenChange={onClose}
    >
      <Modal className="modal" data-size={size}>
        <AriaDialog className="dialog">
          <header>
            <Heading slot="title" className="truncate">
              {title}
            </Heading>
            <IconButton icon={X} label="Close dialog" excludeFromTabOrder onPress={onClose} />
          </header>
          <div className="dialog-body">{children}</div>
          {footer && <footer>{footer}</footer>}
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}
