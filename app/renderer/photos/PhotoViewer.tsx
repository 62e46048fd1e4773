import { ChevronLeft, ChevronRight, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { ask } from '../bridge';
import { KeyCaps } from '../commands/KeyCaps';
import { matchesKeys } from '../commands/keys';
import { useApp, useReading } from '../shell/context';
import { Button, IconButton } from '../ui/Button';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { PhotoStage } from './PhotoStage';

const MAX_ZOOM = 16;
const ZOOM_STEP = 1.5;

interface PhotoViewerProps {
  hashes: readonly string[];
  start: number;
  onRemove?: (hash: string) => void;
  onClose: () => void;
}

export function PhotoViewer({ hashes, start, onRemove, onClose }: PhotoViewerProps): ReactNode {
  const { photos, toasts, isMac } = useApp();
  // By hash, so that a teammate's edit does not change which photo is shown, or would be removed.
  const [chosen, setChosen] = useState({ hash: hashes[start], index: start });
  const [zoom, setZoom] = useState(1);
  const found = hashes.indexOf(chosen.hash ?? '');
  const index = found < 0 ? Math.min(chosen.index, hashes.length - 1) : found;
  const hash = hashes[index] ?? '';
  const isHere = useReading(photos.changed$, () => photos.ledger.presenceOf(hash) === 'here');
  const refusal = useReading(photos.changed$, () => photos.ledger.refusals.get(hash));

  const step = (by: number): void => {
    const next = (index + by + hashes.length) % hashes.length;
    setChosen({ hash: hashes[next], index: next });
    setZoom(1);
  };
  const zoomBy = (factor: number): void =>
    setZoom((old) => Math.min(MAX_ZOOM, Math.max(1, old * factor)));
  const save = async (): Promise<void> => {
    const name = await ask('photos.saveCopy', { hash, name: `photo-${hash.slice(0, 8)}` });
    if (name !== null) toasts.show(`Saved a copy as ${name}.`);
  };
  const saveCopy = (): void => toasts.reportFailure(save());
  const remove = (): void => {
    setZoom(1);
    onRemove?.(hash);
  };

  const keys: [keys: string[], action: () => void][] = [
    // While it is zoomed in, the arrows move about the photo.
    [['J', 'PageDown', ...(zoom === 1 ? ['ArrowRight'] : [])], () => step(1)],
    [['K', 'PageUp', ...(zoom === 1 ? ['ArrowLeft'] : [])], () => step(-1)],
    [['='], () => zoomBy(ZOOM_STEP)],
    [['-'], () => zoomBy(1 / ZOOM_STEP)],
    [['0'], () => setZoom(1)],
    [['CmdOrCtrl+S'], saveCopy],
    [['Delete'], remove],
  ];
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      const { code, ctrlKey, metaKey, shiftKey, altKey } = event;
      const key = event.key === '+' ? '=' : event.key;
      const press = { key, code, ctrlKey, metaKey, shiftKey, altKey };
      const match = keys.find(([names]) => names.some((name) => matchesKeys(name, press, isMac)));
      if (!match) return;
      event.preventDefault();
      if (!event.repeat || match[1] !== remove) match[1]();
    };
    window.addEventListener('keydown', onKey, true);
    return () => window.removeEventListener('keydown', onKey, true);
  });
  useEffect(() => {
    if (!hash) onClose();
  }, [hash, onClose]);
  if (!hash) return null;

  const isAlone = hashes.length === 1;
  return (
    <Dialog
      title={`Photo ${index + 1} of ${hashes.length}`}
      onClose={onClose}
      footer={
        <>
          <span className="photo-tools">
            <IconButton
              icon={ChevronLeft}
              label="Previous photo"
              hint={<kbd>←</kbd>}
              isDisabled={isAlone}
              onPress={() => step(-1)}
            />
            <IconButton
              icon={ChevronRight}
              label="Next photo"
              hint={<kbd>→</kbd>}
              isDisabled={isAlone}
              onPress={() => step(1)}
            />
            <IconButton
              icon={ZoomOut}
              label="Zoom out"
              hint={<KeyCaps accelerator="-" />}
              isDisabled={!isHere}
              onPress={() => zoomBy(1 / ZOOM_STEP)}
            />
            <output aria-label="Zoom">{zoom === 1 ? 'Fit' : `${zoom.toFixed(1)}×`}</output>
            <IconButton
              icon={ZoomIn}
              label="Zoom in"
              hint={<kbd>+</kbd>}
              isDisabled={!isHere}
              onPress={() => zoomBy(ZOOM_STEP)}
            />
          </span>
          {onRemove && <Button onPress={remove}>Remove</Button>}
          <Button isDisabled={!isHere} onPress={saveCopy}>
            Save a copy…
          </Button>
        </>
      }
    >
      {isHere && refusal && <Notice tone="danger">The server refused this photo. {refusal}</Notice>}
      <PhotoStage key={hash} hash={hash} zoom={zoom} onZoom={zoomBy} />
    </Dialog>
  );
}
