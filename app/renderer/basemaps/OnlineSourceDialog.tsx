import { useState, type ReactNode } from 'react';
import { MAX_NAME_LENGTH } from '../../shared/maps/map';
import { zoomsBetween } from '../../shared/maps/tiles';
import { ask } from '../bridge';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Select } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { TextField } from '../ui/TextField';
import { useAttempt } from '../ui/use-attempt';

const ZOOMS = zoomsBetween(1, 22).map((zoom) => ({ id: String(zoom), name: String(zoom) }));

export function OnlineSourceDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { maps, viewport$ } = useApp();
  const [form, setForm] = useState({ url: '', name: '', attribution: '' });
  const [maxZoom, setMaxZoom] = useState('19');
  const { attempt, busy, error } = useAttempt();
  const add = async (): Promise<void> => {
    await ask('maps.addOnline', { ...form, maxZoom: Number(maxZoom), view: viewport$.value });
    await maps.refresh();
    onClose();
  };
  const input = (
    key: keyof typeof form,
    label: string,
    maxLength: number,
    placeholder: string,
  ): ReactNode => (
    <TextField
      label={label}
      autoFocus={key === 'url'}
      value={form[key]}
      maxLength={maxLength}
      placeholder={placeholder}
      onChange={(text) => setForm({ ...form, [key]: text })}
    />
  );
  return (
    <Dialog
      title="Add an online source"
      size="medium"
      holdsText={form.url !== ''}
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button
            variant="primary"
            type="submit"
            form="online-source"
            isDisabled={busy || !form.url.trim()}
          >
            {busy ? 'Checking…' : 'Add source'}
          </Button>
        </>
      }
    >
      <form
        id="online-source"
        className="maps-form"
        onSubmit={(event) => {
          event.preventDefault();
          attempt(add);
        }}
      >
        <div>
          {input('url', 'Address', 4000, 'https://tiles.example.org/{z}/{x}/{y}.png')}
          <p className="field-hint">
            Raster or vector tiles with {'{z}, {x} and {y}'}, or a PMTiles file.
          </p>
        </div>
        {input('name', 'Name', MAX_NAME_LENGTH, 'Optional')}
        {input('attribution', 'Attribution', 300, 'The credit that the provider asks for')}
        {/\{|%7B/i.test(form.url) && (
          <div className="maps-choice">
            <span>Its deepest zoom</span>
            <Select label="Deepest zoom" options={ZOOMS} value={maxZoom} onChange={setMaxZoom} />
          </div>
        )}
      </form>
      {error && <Notice tone="danger">{error}</Notice>}
    </Dialog>
  );
}
