import { useState, type ReactNode } from 'react';
import { parsePosition } from '../../shared/notes/coordinates';
import { formatPosition } from '../../shared/notes/position';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Fault } from '../ui/Fault';

export function CoordinatesDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { editor, mapTool$, frame$ } = useApp();
  const [text, setText] = useState('');
  const [fault, setFault] = useState<string | null>(null);
  const position = parsePosition(text);
  const create = (): void => {
    if (typeof position === 'string') {
      setFault(position);
      return;
    }
    onClose();
    editor.create(position);
    mapTool$.next('select');
    frame$.next([position]);
  };
  return (
    <Dialog
      title="New note at coordinates"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button variant="primary" onPress={create}>
            Create note
          </Button>
        </>
      }
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          create();
        }}
      >
        <label className="field-label" htmlFor="coordinates">
          Latitude and longitude
        </label>
        <input
          id="coordinates"
          className="field"
          autoFocus
          spellCheck={false}
          placeholder="46.0511, 14.5051"
          aria-invalid={fault !== null}
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            setFault(null);
          }}
        />
        {fault ? (
          <Fault>{fault}</Fault>
        ) : (
          <p className="field-hint">
            {typeof position === 'string'
              ? 'Decimal degrees, or degrees, minutes and seconds.'
              : `Read as ${formatPosition(position)}`}
          </p>
        )}
      </form>
    </Dialog>
  );
}
