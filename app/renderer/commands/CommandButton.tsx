import type { LucideIcon } from 'lucide-react';
import { useMemo, type ReactNode } from 'react';
import type { CommandId } from '../../shared/desktop/commands';
import { useApp, useReading } from '../shell/context';
import { Button, IconButton, WithTooltip, type ButtonProps } from '../ui/Button';
import { commandChanges, commandOf, isAvailable, labelOf, runCommand } from './handlers';
import { KeyCaps } from './KeyCaps';

interface CommandButtonProps {
  command: CommandId;
  icon?: LucideIcon;
  variant?: ButtonProps['variant'];
  small?: boolean;
  /** Without text, the button is its icon alone. */
  children?: ReactNode;
}

export function CommandButton({
  command,
  icon,
  variant,
  small,
  children,
}: CommandButtonProps): ReactNode {
  const app = useApp();
  const changes = useMemo(() => commandChanges(app), [app]);
  const isDisabled = !useReading(changes, () => isAvailable(app, command));
  const label = useReading(changes, () => labelOf(app, command));
  const hint = <KeyCaps accelerator={commandOf(command).keys?.[0]} />;
  const props = {
    isDisabled,
    onPress: () => {
      runCommand(app, command);
    },
  };
  if (icon && !children)
    return <IconButton {...props} icon={icon} label={label} hint={hint} small={small} />;
  return (
    <WithTooltip
      tooltip={
        <>
          {label}
          {hint}
        </>
      }
    >
      <Button {...props} icon={icon} variant={variant}>
        {children}
      </Button>
    </WithTooltip>
  );
}
