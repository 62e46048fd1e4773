import type { ChangeEvent, ReactNode } from 'react';
import { useApp } from '../shell/context';
import { Checkbox } from '../ui/Checkbox';
import { Choices } from '../ui/Choices';
import { SuggestInput } from '../ui/SuggestInput';
import type { Form, FormValues } from './forms';

const CLASHES = [
  { id: 'leave', name: 'Leave that note alone' },
  { id: 'join', name: 'Join both values with ;' },
  { id: 'overwrite', name: 'Take the old key’s value' },
  { id: 'keep', name: 'Keep the new key’s value' },
] as const;

interface FormFieldsProps {
  form: Form;
  takesFocus: boolean;
  values: FormValues;
  onChange: (patch: Partial<FormValues>) => void;
}

export function FormFields({ form, takesFocus, values, onChange }: FormFieldsProps): ReactNode {
  const { vocabulary } = useApp();
  const fields = Object.entries(form.fields) as [keyof FormValues, string][];
  const first = (fields.find(([name]) => values[name] === '') ?? fields[0])?.[0];
  return fields.map(([name, label]) => {
    if (name === 'clash')
      return (
        <Choices
          key={name}
          label={label}
          options={CLASHES}
          value={values.clash}
          onChange={(clash) => {
            onChange({ clash });
          }}
        />
      );
    if (name === 'isPattern')
      return (
        <Checkbox
          key={name}
          isSelected={values.isPattern}
          onChange={(isPattern) => {
            onChange({ isPattern });
          }}
        >
          {label}
        </Checkbox>
      );
    const props = {
      id: `bulk-${name}`,
      className: 'field',
      autoFocus: takesFocus && name === first,
      value: values[name],
      onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => {
        onChange({ [name]: target.value });
      },
    };
    const isLong = name === 'text' || name === 'lines';
    return (
      <div key={name} className={isLong ? undefined : 'bulk-short'}>
        <label className="field-label" htmlFor={props.id}>
          {label}
        </label>
        {isLong ? (
          <textarea {...props} data-code={name === 'lines' || undefined} spellCheck={false} />
        ) : (
          <SuggestInput
            {...props}
            suggest={
              name === 'key' || name === 'to'
                ? vocabulary.suggestKey
                : vocabulary.suggestValue(values.key)
            }
          />
        )}
      </div>
    );
  });
}
