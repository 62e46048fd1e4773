import { useId, type ReactNode } from 'react';
import { ToggleButton, ToggleButtonGroup } from 'react-aria-components';
import { tagField } from '../../shared/notes/fields';
import { getTag } from '../../shared/notes/tags';
import { templateFor, type TemplateField } from '../../shared/templates/template';
import type { NoteFieldProps } from '../note/Fields';
import { useDraft } from '../note/use-draft';
import { useApp, useFocusTarget, useValue } from '../shell/context';
import { Fault } from '../ui/Fault';
import './templates.css';

/** More than these are offered as a menu. */
const MAX_BUTTONS = 12;

interface FieldProps extends NoteFieldProps {
  field: TemplateField;
  labelId: string;
}

/** The form of the template whose preset tags the note has. */
export function TemplateFields({ note, readOnly }: NoteFieldProps): ReactNode {
  const template = templateFor(note, useValue(useApp().templates.list$));
  const ref = useFocusTarget<HTMLElement>('template');
  const id = useId();
  if (!template) return null;
  return (
    <section ref={ref} className="template-form" aria-label={template.name} tabIndex={-1}>
      <h3 className="section-title truncate">{template.name}</h3>
      {template.fields.map((field, index) => {
        const Field = field.values.length > 0 ? ChoiceField : TextField;
        return (
          <div key={field.key}>
            <span id={`${id}-${index}`} className="truncate muted">
              {field.key}
            </span>
            <Field note={note} readOnly={readOnly} field={field} labelId={`${id}-${index}`} />
          </div>
        );
      })}
    </section>
  );
}

function ChoiceField({ note, readOnly, field: { key, values }, labelId }: FieldProps): ReactNode {
  const { editor } = useApp();
  const current = getTag(note.tags, key);
  const stray = current !== null && !values.includes(current) ? [current] : [];
  const choose = (value: string | null): void => {
    const label = value === null ? `Remove tag ${key}` : `Set ${key}=${value}`;
    editor.set(note, label, [[tagField(key), value]]);
  };
  return (
    <div>
      {values.length > MAX_BUTTONS ? (
        <select
          className="field"
          aria-labelledby={labelId}
          disabled={readOnly}
          value={current ?? ''}
          onChange={({ target }) => {
            choose(target.value || null);
          }}
        >
          {['', ...stray, ...values].map((value) => (
            <option key={value} value={value}>
              {value || 'Not set'}
            </option>
          ))}
        </select>
      ) : (
        <ToggleButtonGroup
          className="template-choices"
          aria-labelledby={labelId}
          isDisabled={readOnly}
          selectedKeys={current === null ? [] : [current]}
          onSelectionChange={([value]) => {
            choose(value === undefined ? null : String(value));
          }}
        >
          {values.map((value) => (
            <ToggleButton key={value} id={value} className="truncate">
              {value}
            </ToggleButton>
          ))}
        </ToggleButtonGroup>
      )}
      {stray.length > 0 && (
        <p className="field-hint tone-warning user-text">“{current}” is not an allowed value.</p>
      )}
    </div>
  );
}

function TextField({ note, readOnly, field: { key }, labelId }: FieldProps): ReactNode {
  const { editor, focus } = useApp();
  const { fault, props } = useDraft(note, `field:${key}`, {
    current: getTag(note.tags, key),
    finish: (typed) => editor.finishTag(note, key, typed),
    onEnter: () => {
      focus.request('template');
    },
  });
  return (
    <div>
      <input {...props} className="field" aria-labelledby={labelId} readOnly={readOnly} />
      <Fault>{fault}</Fault>
    </div>
  );
}
