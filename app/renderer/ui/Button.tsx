import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  Button as AriaButton,
  Tooltip,
  TooltipTrigger,
  type ButtonProps as AriaButtonProps,
} from 'react-aria-components';

type BaseProps = Omit<AriaButtonProps, 'children' | 'className'>;

export interface ButtonProps extends BaseProps {
  variant?: 'plain' | 'primary' | 'danger' | 'quiet';
  icon?: LucideIcon;
  children: ReactNode;
}

export function Button({
  variant = 'plain',
  icon: Icon,
  children,
  ...props
}: ButtonProps): ReactNode {
  return (
    <AriaButton {...props} className="button" data-variant={variant}>
      {Icon && <Icon size={15} aria-hidden />}
      {children}
    </AriaButton>
  );
}

interface IconButtonProps extends BaseProps {
  icon: LucideIcon;
  label: string;
  /** Shown after the label in the tooltip. */
  hint?: ReactNode;
  small?: boolean;
}

export function IconButton({
  icon: Icon,
  label,
  hint,
  small,
  ...props
}: IconButtonProps): ReactNode {
  return (
    <WithTooltip
      tooltip={
        <>
          {label}
          {hint}
        </>
      }
    >
      <AriaButton {...props} className="icon-button" aria-label={label} data-small={small}>
        <Icon size={small ? 14 : 16} aria-hidden />
      </AriaButton>
    </WithTooltip>
  );
}

export function WithTooltip({
  tooltip,
  children,
}: {
  tooltip: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <TooltipTrigger delay={500} closeDelay={0}>
      {children}
      <Tooltip className="tooltip" placement="bottom" offset={6}>
        {tooltip}
      </Tooltip>
    </TooltipTrigger>
  );
}
