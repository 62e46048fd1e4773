import { receiverSchema, type Receiver, type Source } from '../../shared/gps/bridge';

interface Address {
  readonly host: string;
  readonly port: string;
}

/** What is typed for each kind of source, so that looking at another kind loses nothing. */
export interface ReceiverForm {
  readonly kind: Source['kind'];
  readonly serial: { readonly path: string; readonly baudRate: string };
  readonly tcp: Address;
  readonly gpsd: Address;
}

const BLANK: ReceiverForm = {
  kind: 'serial',
  serial: { path: '', baudRate: '9600' },
  tcp: { host: '', port: '10110' },
  gpsd: { host: '127.0.0.1', port: '2947' },
};

export function formOf(receiver: Receiver | null): ReceiverForm {
  if (!receiver) return BLANK;
  const { kind } = receiver;
  return receiver.kind === 'serial'
    ? { ...BLANK, serial: { path: receiver.path, baudRate: String(receiver.baudRate) } }
    : { ...BLANK, kind, [kind]: { host: receiver.host, port: String(receiver.port) } };
}

/** Returns the fault as text. */
export function receiverOf(form: ReceiverForm, kind: Receiver['kind']): Receiver | string {
  const { data, error } = receiverSchema.safeParse(
    kind === 'serial'
      ? { kind, path: form.serial.path.trim(), baudRate: Number(form.serial.baudRate) }
      : { kind, host: form[kind].host.trim(), port: Number(form[kind].port) },
  );
  return data ?? error.issues.map(({ message }) => message).join(' ');
}
