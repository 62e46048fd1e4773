import { useMemo, useState, type KeyboardEvent, type ReactNode } from 'react';
import { labelOfOperation } from '../../shared/bulk/operations';
import type { Plan } from '../../shared/bulk/plan';
import { formatCount, plural } from '../../shared/notes/text';
import { FieldChanges } from '../history/FieldChanges';
import { headlineOf } from '../note/titles';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Select } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { FormFields } from './FormFields';
import { BLANK, FORMS, operationOf, type BulkRequest, type Form, type FormId } from './forms';
import { usePlan } from './use-plan';
import './bulk.css';

const OPTIONS = Object.entries(FORMS).map(([id, { name }]) => ({ id: id as FormId, name }));
const EXAMPLES = 2;

export function BulkDialog({
  request,
  onClose,
}: {
  request: BulkRequest;
  onClose: () => void;
}): ReactNode {
  const { selection, editor, workspace } = useApp();
  const [slots] = useState(() => [...selection.slots]);
  const [formId, setFormId] = useState(request.form);
  const [values, setValues] = useState({
    ...BLANK,
    text: workspace.state.bulkComment,
    ...request.values,
  });
  const [hasSwitched, setSwitched] = useState(false);
  const form: Form = FORMS[formId];
  const operation = useMemo(
    () => operationOf(form, values, request.before ?? []),
    [form, values, request],
  );
  const { plan, fault, finish } = usePlan(operation, slots);

  const apply = (): void => {
    const work = finish();
    const { edits = [], parts } = work?.plan ?? {};
    if (edits.length === 0 || !operation || typeof operation === 'string') return;
    const label = `${labelOfOperation(operation)} (${plural(edits.length, 'note')})`;
    if ('text' in operation) workspace.update({ bulkComment: '' });
    onClose();
    editor.commit(label, edits, { parts, ahead: work?.ahead, announce: `${label}.` });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const wantsLine =
      event.target instanceof HTMLTextAreaElement && !event.ctrlKey && !event.metaKey;
    if (event.key !== 'Enter' || wantsLine || event.target instanceof HTMLSelectElement) return;
    event.preventDefault();
    apply();
  };

  const hasFields = Object.keys(form.fields).length > 0;
  const cannotApply = !operation || fault !== undefined || plan?.edits.length === 0;
  return (
    <Dialog
      title={`Edit ${plural(slots.length, 'note')}`}
      size="medium"
      holdsText={formId === 'lines' && values.lines !== (request.values?.lines ?? '')}
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button
            variant="primary"
            autoFocus={!hasFields && !hasSwitched}
            isDisabled={cannotApply}
            onPress={apply}
          >
            Apply
          </Button>
        </>
      }
    >
      <div className="bulk-form" onKeyDown={onKeyDown}>
        <Select
          label="Operation"
          options={OPTIONS}
          value={formId}
          onChange={(id) => {
            setFormId(id);
            setSwitched(true);
          }}
        />
        <FormFields
          takesFocus={!hasSwitched}
          form={form}
          values={values}
          onChange={(patch) => {
            setValues({ ...values, ...patch });
            if (patch.text !== undefined) workspace.update({ bulkComment: patch.text });
          }}
        />
        {form.hint && <p className="field-hint">{form.hint}</p>}
      </div>
      <div className="bulk-preview">
        <p
          role="status"
          aria-label="Preview"
          className={fault ? 'bulk-fault tone-danger' : undefined}
        >
          {fault ??
            (plan ? (
              <Effect plan={plan} />
            ) : (
              <span className="muted">
                {operation ? 'Working it out…' : 'Fill in the fields to see what this would do.'}
              </span>
            ))}
        </p>
        {plan && <Particulars plan={plan} />}
      </div>
    </Dialog>
  );
}

function Effect({ plan: { edits, leaves, overwrites } }: { plan: Plan }): ReactNode {
  return (
    <>
      Changes <strong>{formatCount(edits.length)}</strong>, leaves{' '}
      <strong>{formatCount(leaves)}</strong>
      {overwrites > 0 && (
        <>
          ,{' '}
          <span className="bulk-fault tone-warning">
            overwrites <strong>{formatCount(overwrites)}</strong>
          </span>
        </>
      )}
    </>
  );
}

function Particulars({ plan }: { plan: Plan }): ReactNode {
  const { view } = useApp().store;
  return (
    <>
      {[...plan.blocked].map(([reason, count]) => (
        <p key={reason} className="bulk-fault tone-warning">
          {formatCount(count)} cannot be changed. {reason}
        </p>
      ))}
      {plan.edits.slice(0, EXAMPLES).map(({ note: id, steps: [step] }) => {
        const note = view.get(id);
        return (
          <div key={id} className="bulk-example">
            <p className="truncate muted">{note && headlineOf(note)}</p>
            <FieldChanges edits={step?.set ?? []} />
          </div>
        );
      })}
    </>
  );
}
