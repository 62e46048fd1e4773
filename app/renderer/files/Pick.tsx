import { useId, type ReactNode } from 'react';

export type Choices = readonly (readonly [value: string, name: string])[];

interface PickProps {
  label: string;
  choices: Choices;
  unset: string;
  value: string | undefined;
  isAsked: boolean;
  onChange: (value: string | undefined) => void;
}

/** A label and its list, as two cells of a fieldset's grid. */
export function Pick({ label, choices, unset, value, isAsked, onChange }: PickProps): ReactNode {
  const id = useId();
  return (
    <>
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        className="field"
        data-asked={isAsked || undefined}
        value={choices.findIndex((choice) => choice[0] === value)}
        onChange={({ target }) => {
          onChange(choices[Number(target.value)]?.[0]);
        }}
      >
        <option value={-1}>{unset}</option>
        {choices.map(([, name], index) => (
          <option key={index} value={index}>
            {name}
          </option>
        ))}
      </select>
    </>
  );
}
