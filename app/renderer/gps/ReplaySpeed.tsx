import type { ReactNode } from 'react';
import { ask } from '../bridge';
import { useApp, useReading } from '../shell/context';
import { Select } from '../ui/Choices';

const SPEEDS = [1, 2, 5, 10, 60].map((speed) => ({
  id: String(speed),
  name: speed === 1 ? 'As recorded' : `${speed} times as fast`,
}));

export function ReplaySpeed(): ReactNode {
  const { gps, toasts } = useApp();
  const speed = useReading(gps.reading$, () => gps.reading$.value.status.speed);
  return (
    <div className="gps-speed">
      <span className="muted">Speed</span>
      <Select
        label="Replay speed"
        options={SPEEDS}
        value={String(speed)}
        onChange={(id) => toasts.reportFailure(ask('gps.setSpeed', Number(id)))}
      />
    </div>
  );
}
