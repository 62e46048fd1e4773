import { useState, type ReactNode } from 'react';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { SuggestInput } from '../ui/SuggestInput';

export function ColourDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { workspace, vocabulary } = useApp();
  const [key, setKey] = useState(workspace.state.colourBy ?? '');
  const apply = (): void => {
    workspace.update({ colourBy: key.trim() || null });
    onClose();
  };
  return (
    <Dialog
      title="Colour pins by a key"
      onClose={onClose}
      footer={
        <>
          <Button onPress={onClose}>Cancel</Button>
          <Button variant="primary" onPress={apply}>
            Colour
          </Button>
        </>
      }
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          apply();
        }}
      >
        <label className="field-label" htmlFor="colour-key">
          Key
        </label>
        <SuggestInput
          id="colour-key"
          className="field"
          autoFocus
          value={key}
          suggest={vocabulary.suggestKey}
          onChange={({ target }) => {
            setKey(target.value);
          }}
        />
        <p className="field-hint">Leave it empty to colour by status.</p>
      </form>
    </Dialog>
  );
}
