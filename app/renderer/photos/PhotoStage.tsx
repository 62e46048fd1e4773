import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { useApp } from '../shell/context';
import { Button } from '../ui/Button';
import { Empty } from '../ui/Empty';
import { UNREADABLE } from './pictures';
import { unreadable, usePhoto } from './use-photo';

const DOUBLE_CLICK_ZOOM = 3;
/** For each pixel that the wheel would have scrolled. */
const WHEEL_ZOOM = 1.003;

interface PhotoStageProps {
  hash: string;
  /** 1 fits the whole photo. */
  zoom: number;
  onZoom: (factor: number) => void;
}

/** One photo, which the keyboard scrolls and the pointer drags. */
export function PhotoStage({ hash, zoom, onZoom }: PhotoStageProps): ReactNode {
  const { photos } = useApp();
  const sight = usePhoto(hash, 'whole');
  const stage = useRef<HTMLDivElement>(null);
  /** The middle of the view, as shares of the photo's sides. Zooming keeps it. */
  const middle = useRef({ x: 0.5, y: 0.5 });
  const [aspect, setAspect] = useState<number | 'unreadable'>();
  const absence = aspect === 'unreadable' ? unreadable(UNREADABLE) : sight.absence;

  useEffect(() => stage.current?.focus(), []);
  useEffect(() => {
    const element = stage.current;
    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      onZoom(WHEEL_ZOOM ** -event.deltaY);
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [onZoom]);
  useLayoutEffect(() => {
    if (!stage.current) return;
    const { scrollWidth, scrollHeight, clientWidth, clientHeight } = stage.current;
    const { x, y } = middle.current;
    stage.current.scrollTo(x * scrollWidth - clientWidth / 2, y * scrollHeight - clientHeight / 2);
  }, [zoom]);

  return (
    <div
      ref={stage}
      className="photo-stage"
      role="group"
      aria-label="Photo"
      tabIndex={0}
      data-zoomed={zoom > 1 || undefined}
      onScroll={({ currentTarget: view }) => {
        middle.current = {
          x: (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth,
          y: (view.scrollTop + view.clientHeight / 2) / view.scrollHeight,
        };
      }}
    >
      {absence && (
        <Empty icon={absence.icon} title={absence.title}>
          <p>{absence.detail}</p>
          {absence.mayRetry && <Button onPress={() => photos.retry()}>Try again</Button>}
        </Empty>
      )}
      {!absence && sight.url && (
        <img
          src={sight.url}
          alt="The photo"
          decoding="async"
          draggable={false}
          hidden={aspect === undefined}
          style={{ width: `calc(min(100cqw, 100cqh * ${aspect ?? 1}) * ${zoom})` }}
          onLoad={({ currentTarget: image }) => setAspect(image.naturalWidth / image.naturalHeight)}
          onError={() => setAspect('unreadable')}
          onDoubleClick={() => onZoom(zoom > 1 ? 0 : DOUBLE_CLICK_ZOOM)}
          onPointerDown={({ currentTarget, pointerId }) =>
            currentTarget.setPointerCapture(pointerId)
          }
          onPointerMove={({ buttons, movementX, movementY }) => {
            if (buttons === 1) stage.current?.scrollBy(-movementX, -movementY);
          }}
        />
      )}
    </div>
  );
}
