import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { fromForm, type TemplateDraft, type TemplateForm } from '../../shared/templates/form';
import { TEMPLATE_KEYS } from '../../shared/templates/template';
import { useApp } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { SuggestInput } from '../ui/SuggestInput';
import { TextField } from '../ui/TextField';

/** What is typed is kept with the workspace until it is saved or cancelled. */
export function TemplateEditor({
  draft,
  onClose,
}: {
  draft: TemplateDraft;
  onClose: () => void;
}): ReactNode {
  const { workspace, templates } = useApp();
  const { id, form } = draft;
  const [fault, setFault] = useState<string | null>(null);
  const change = (patch: Partial<TemplateForm>): void => {
    setFault(null);
    workspace.update({ templateDraft: { ...draft, form: { ...form, ...patch } } });
  };
  const leave = (): void => {
    workspace.update({ templateDraft: null });
  };
  const save = (): void => {
    const template = fromForm(form);
    if (typeof template === 'string') setFault(template);
    else {
      templates.saveDraft(draft, template);
      leave();
    }
  };
  return (
    <Dialog
      title={draft.from ? 'Edit template' : 'New template'}
      size="medium"
      onClose={onClose}
      footer={
        <>
          <Button onPress={leave}>Cancel</Button>
          <Button variant="primary" onPress={save}>
            Save template
          </Button>
        </>
      }
    >
      <div className="template-names">
        <TextField
          label="Name"
          autoFocus
          placeholder="Broken sign"
          value={form.name}
          onChange={(name) => change({ name })}
        />
        <div>
          <label className="field-label" htmlFor="template-key">
            Shortcut key
          </label>
          <select
            id="template-key"
            className="field"
            value={form.key ?? ''}
            onChange={({ target }) => {
              change({ key: TEMPLATE_KEYS.find((key) => key === target.value) ?? null });
            }}
          >
            <option value="">None</option>
            {TEMPLATE_KEYS.map((key) => (
              <option key={key} disabled={(templates.withKey(key)?.id ?? id) !== id}>
                {key}
              </option>
            ))}
          </select>
        </div>
      </div>
      <div>
        <label className="field-label" htmlFor="template-tags">
          Preset tags
        </label>
        <textarea
          id="template-tags"
          className="field template-tags"
          placeholder="category=sign"
          spellCheck={false}
          value={form.tags}
          onChange={({ target }) => {
            change({ tags: target.value });
          }}
        />
        <p className="field-hint">One key=value a line. Every note with these shows the fields.</p>
      </div>
      <Fields
        fields={form.fields}
        onChange={(fields) => {
          change({ fields });
        }}
      />
      {fault && <Notice tone="danger">{fault}</Notice>}
    </Dialog>
  );
}

interface FieldsProps {
  fields: TemplateForm['fields'];
  onChange: (fields: TemplateForm['fields']) => void;
}

function Fields({ fields, onChange }: FieldsProps): ReactNode {
  const { vocabulary } = useApp();
  const [added, setAdded] = useState(-1);
  return (
    <div className="template-fields" role="group" aria-label="Fields">
      <span className="field-label">Fields</span>
      {fields.map((field, index) => (
        <div key={index}>
          <SuggestInput
            className="field"
            aria-label={`Key of field ${index + 1}`}
            placeholder="condition"
            autoFocus={index === added}
            suggest={vocabulary.suggestKey}
            value={field.key}
            onChange={({ target }) => {
              onChange(fields.with(index, { ...field, key: target.value }));
            }}
          />
          <input
            className="field"
            aria-label={`Allowed values of field ${index + 1}`}
            placeholder="bent; faded; missing, or empty for any text"
            value={field.values}
            onChange={({ target }) => {
              onChange(fields.with(index, { ...field, values: target.value }));
            }}
          />
          <IconButton
            icon={X}
            label={`Remove field ${index + 1}`}
            onPress={() => {
              onChange(fields.toSpliced(index, 1));
            }}
          />
        </div>
      ))}
      <Button
        icon={Plus}
        onPress={() => {
          setAdded(fields.length);
          onChange([...fields, { key: '', values: '' }]);
        }}
      >
        Add a field
      </Button>
    </div>
  );
}
