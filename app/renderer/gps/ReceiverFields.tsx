import { RefreshCw } from 'lucide-react';
import { useEffect, useId, useState, type ReactNode } from 'react';
import type { SerialPort } from '../../shared/gps/bridge';
import { messageOf } from '../../shared/notes/text';
import { ask } from '../bridge';
import { IconButton } from '../ui/Button';
import { Choices } from '../ui/Choices';
import { TextField } from '../ui/TextField';
import type { ReceiverForm } from './receiver-form';

const BAUD_RATES = [4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600];

interface FieldProps<Value> {
  value: Value;
  onChange: (value: Value) => void;
}

export function AddressFields({ value, onChange }: FieldProps<ReceiverForm['tcp']>): ReactNode {
  return (
    <div className="gps-fields">
      <TextField
        label="Address"
        spellCheck={false}
        placeholder="192.168.43.1"
        value={value.host}
        onChange={(host) => onChange({ ...value, host })}
      />
      <TextField
        label="Port"
        spellCheck={false}
        value={value.port}
        onChange={(port) => onChange({ ...value, port })}
      />
    </div>
  );
}

export function SerialFields({ value, onChange }: FieldProps<ReceiverForm['serial']>): ReactNode {
  const id = useId();
  const setPath = (path: string): void => onChange({ ...value, path });
  return (
    <>
      <FoundPorts value={value.path} onChange={setPath} />
      <div className="gps-fields">
        <TextField
          label="Port"
          spellCheck={false}
          placeholder="/dev/ttyUSB0 or COM3"
          value={value.path}
          onChange={setPath}
        />
        <div>
          <label className="field-label" htmlFor={id}>
            Baud rate
          </label>
          <select
            id={id}
            className="field"
            value={value.baudRate}
            onChange={({ target }) => onChange({ ...value, baudRate: target.value })}
          >
            {BAUD_RATES.map((rate) => (
              <option key={rate}>{rate}</option>
            ))}
          </select>
        </div>
      </div>
    </>
  );
}

function FoundPorts({ value, onChange }: FieldProps<string>): ReactNode {
  const [looks, setLooks] = useState(0);
  /** The ports, or words in their place. */
  const [found, setFound] = useState<SerialPort[] | string>('Looking for ports…');
  useEffect(() => {
    ask('gps.ports').then(
      (ports) =>
        setFound(
          ports.length > 0 ? ports : 'No ports found. Plug the receiver in, and look again.',
        ),
      (error: unknown) => setFound(messageOf(error)),
    );
  }, [looks]);
  return (
    <div className="gps-ports">
      {typeof found === 'string' ? (
        <p className="muted">{found}</p>
      ) : (
        <Choices
          label="Ports found"
          options={found.map(({ path, name }) => ({ id: path, name }))}
          value={value}
          onChange={onChange}
        />
      )}
      <IconButton
        icon={RefreshCw}
        label="Look for ports again"
        small
        onPress={() => setLooks(looks + 1)}
      />
    </div>
  );
}
