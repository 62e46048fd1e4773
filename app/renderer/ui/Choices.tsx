import type { ReactNode } from 'react';
import { Label, RadioButton, RadioField, RadioGroup } from 'react-aria-components';

export interface Option<Id extends string> {
  readonly id: Id;
  readonly name: string;
  /** Shown beside the name, where there is room. */
  readonly hint?: string;
  readonly disabled?: boolean;
}

interface ChoicesProps<Id extends string> {
  label: string;
  options: readonly Option<Id>[];
  value: Id;
  onChange: (id: Id) => void;
}

export function Choices<Id extends string>({
  label,
  options,
  value,
  onChange,
}: ChoicesProps<Id>): ReactNode {
  return (
    <RadioGroup
      className="choices"
      value={value}
      onChange={(id) => {
        onChange(id as Id);
      }}
    >
      <Label className="field-label">{label}</Label>
      {options.map(({ id, name, hint, disabled }) => (
        <RadioField key={id} value={id} isDisabled={disabled}>
          <RadioButton className="choice">
            <span>{name}</span>
            {hint && <span className="choice-hint muted">{hint}</span>}
          </RadioButton>
        </RadioField>
      ))}
    </RadioGroup>
  );
}

export function Select<Id extends string>({
  label,
  options,
  value,
  onChange,
}: ChoicesProps<Id>): ReactNode {
  return (
    <select
      className="select"
      aria-label={label}
      value={value}
      onChange={(event) => {
        onChange(event.target.value as Id);
      }}
    >
      {options.map(({ id, name, disabled }) => (
        <option key={id} value={id} disabled={disabled}>
          {name}
        </option>
      ))}
    </select>
  );
}
