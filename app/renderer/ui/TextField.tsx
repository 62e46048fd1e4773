import type { ComponentProps, ReactNode } from 'react';

interface TextFieldProps extends Omit<ComponentProps<'input'>, 'onChange' | 'className'> {
  label: string;
  onChange: (value: string) => void;
}

export function TextField({ label, onChange, ...props }: TextFieldProps): ReactNode {
  return (
    <label>
      <span className="field-label">{label}</span>
      <input {...props} className="field" onChange={({ target }) => onChange(target.value)} />
    </label>
  );
}
