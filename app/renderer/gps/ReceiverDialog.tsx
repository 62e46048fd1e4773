import { useState, type ReactNode } from 'react';
import { nameOfSource } from '../../shared/gps/words';
import { ask } from '../bridge';
import { useApp, useReading, useValue } from '../shell/context';
import { Button } from '../ui/Button';
import { Choices } from '../ui/Choices';
import { Dialog } from '../ui/Dialog';
import { Notice } from '../ui/Notice';
import { useAttempt } from '../ui/use-attempt';
import { judge } from './reading';
import { formOf, receiverOf, type ReceiverForm } from './receiver-form';
import { AddressFields, SerialFields } from './ReceiverFields';
import { ReplaySpeed } from './ReplaySpeed';

const KINDS = [
  { id: 'serial', name: 'Serial or USB', hint: 'Also a paired Bluetooth receiver' },
  { id: 'tcp', name: 'TCP', hint: 'A phone app that shares NMEA' },
  { id: 'gpsd', name: 'gpsd', hint: 'On this computer or another' },
  { id: 'replay', name: 'Replay a log', hint: 'An NMEA file, for practice' },
] as const;

export function ReceiverDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { gps } = useApp();
  const active = useReading(gps.reading$, () => gps.reading$.value.status.source?.kind);
  const [form, setForm] = useState((): ReceiverForm => {
    const remembered = formOf(gps.reading$.value.status.remembered);
    return { ...remembered, kind: active ?? remembered.kind };
  });
  const { attempt, busy, error } = useAttempt();
  const { kind } = form;
  const start = (): void =>
    attempt(async () => {
      if (kind === 'replay') return ask('gps.replay');
      const receiver = receiverOf(form, kind);
      if (typeof receiver === 'string') throw new Error(receiver);
      return ask('gps.connect', receiver);
    });
  return (
    <Dialog
      title="GPS receiver"
      onClose={onClose}
      footer={
        <>
          {active && (
            <Button onPress={() => attempt(() => ask('gps.stop'))}>
              {active === 'replay' ? 'Stop replay' : 'Disconnect'}
            </Button>
          )}
          <Button onPress={onClose}>Done</Button>
          <Button variant="primary" isPending={busy} onPress={start}>
            {kind === 'replay' ? 'Choose a log…' : 'Connect'}
          </Button>
        </>
      }
    >
      <Choices
        label="Positions come from"
        options={KINDS}
        value={kind}
        onChange={(chosen) => setForm({ ...form, kind: chosen })}
      />
      <form
        className="gps-form"
        onSubmit={(event) => {
          event.preventDefault();
          start();
        }}
      >
        {kind === 'serial' && (
          <SerialFields value={form.serial} onChange={(serial) => setForm({ ...form, serial })} />
        )}
        {(kind === 'tcp' || kind === 'gpsd') && (
          <AddressFields
            value={form[kind]}
            onChange={(address) => setForm({ ...form, [kind]: address })}
          />
        )}
        {kind === 'replay' && <ReplaySpeed />}
        <input type="submit" hidden />
      </form>
      {error && <Notice tone="danger">{error}</Notice>}
      <Connection />
    </Dialog>
  );
}

function Connection(): ReactNode {
  const reading = useValue(useApp().gps.reading$);
  const { source } = reading.status;
  if (!source) return null;
  const { summary, detail, tone } = judge(reading);
  return (
    <section className={`gps-connection user-text tone-${tone}`} aria-label="Connection">
      <div className="gps-row">
        <strong>{nameOfSource(source)}</strong>
        <span>{summary}</span>
      </div>
      <p role="status">{detail}</p>
    </section>
  );
}
