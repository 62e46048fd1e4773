import { LayoutTemplate, Pencil, Plus, Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { toForm } from '../../shared/templates/form';
import { TEMPLATE_KEYS } from '../../shared/templates/template';
import { runOffer } from '../commands/handlers';
import { useApp, useValue, useWorkspace } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Empty } from '../ui/Empty';
import { Notice } from '../ui/Notice';
import { noteFrom } from './offers';
import { TemplateEditor } from './TemplateEditor';
import { TemplatesOfOthers } from './TemplatesOfOthers';
import type { ListedTemplate } from './templates';
import './templates.css';

export function TemplatesDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { templates, membership, workspace } = useApp();
  const list = useValue(templates.list$);
  const refusal = useValue(templates.refusal$);
  const team = useValue(membership.team$);
  const draft = useWorkspace('templateDraft');
  const [deleted, setDeleted] = useState<ListedTemplate>();
  useEffect(() => {
    templates.refresh();
  }, [templates]);
  if (draft) return <TemplateEditor draft={draft} onClose={onClose} />;

  const mayEdit = team?.role !== 'viewer';
  const add = (): void => {
    const key = TEMPLATE_KEYS.find((digit) => !templates.withKey(digit)) ?? null;
    const form = { name: '', key, tags: '', fields: [] };
    workspace.update({ templateDraft: { id: crypto.randomUUID(), form } });
  };
  const restore = ({ id, name, key, tags, fields }: ListedTemplate): void => {
    templates.save(id, { name, key, tags, fields });
    setDeleted(undefined);
  };
  return (
    <Dialog
      title="Templates"
      size="medium"
      onClose={onClose}
      footer={
        <>
          {team && <span className="templates-hint muted">Shared with your team.</span>}
          <Button variant="primary" icon={Plus} autoFocus isDisabled={!mayEdit} onPress={add}>
            New template
          </Button>
        </>
      }
    >
      {team && refusal && <Notice tone="warning">{refusal}</Notice>}
      {deleted && (
        <Notice tone="neutral">
          Deleted “{deleted.name}”.{' '}
          <Button
            variant="quiet"
            onPress={() => {
              restore(deleted);
            }}
          >
            Bring it back
          </Button>
        </Notice>
      )}
      {list.length === 0 ? (
        <Empty icon={LayoutTemplate} title="No templates yet">
          <p>With a template, one key makes a tagged note where you stand.</p>
        </Empty>
      ) : (
        <ul className="templates" aria-label="Templates">
          {list.map((template) => (
            <Row
              key={template.id}
              template={template}
              mayEdit={mayEdit}
              onUse={onClose}
              onDeleted={setDeleted}
            />
          ))}
        </ul>
      )}
      <TemplatesOfOthers />
    </Dialog>
  );
}

interface RowProps {
  template: ListedTemplate;
  mayEdit: boolean;
  onUse: () => void;
  onDeleted: (template: ListedTemplate) => void;
}

function Row({ template, mayEdit, onUse, onDeleted }: RowProps): ReactNode {
  const app = useApp();
  const { id, name, key, tags, fields, isUnsent } = template;
  const holder = key === null ? undefined : app.templates.withKey(key);
  const summary = [...tags.map((tag) => tag.join('=')), ...fields.map((field) => `${field.key}=…`)];
  return (
    <li>
      <span className="template-key">{holder === template && <kbd>{key}</kbd>}</span>
      <div>
        <strong className="truncate">{name}</strong>
        <code className="truncate muted">{summary.join('  ')}</code>
        {holder && holder !== template && (
          <p className="field-hint tone-warning">
            “{holder.name}” has the key {key} too. Choose another.
          </p>
        )}
      </div>
      {isUnsent && app.membership.team$.value && <span className="badge tone-neutral">Unsent</span>}
      <Button
        aria-label={`Make a note: ${name}`}
        isDisabled={!mayEdit}
        onPress={() => {
          onUse();
          app.focus.afterDialog(() => {
            runOffer(app, noteFrom(template));
          });
        }}
      >
        Make a note
      </Button>
      <IconButton
        icon={Pencil}
        label={`Edit ${name}`}
        isDisabled={!mayEdit}
        onPress={() => {
          app.workspace.update({
            templateDraft: { id, form: toForm(template), from: toForm(template) },
          });
        }}
      />
      <IconButton
        icon={Trash2}
        label={`Delete ${name}`}
        isDisabled={!mayEdit}
        onPress={() => {
          app.templates.save(id, null);
          onDeleted(template);
        }}
      />
    </li>
  );
}
