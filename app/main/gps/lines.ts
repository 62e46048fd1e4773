import { connect } from 'node:net';
import { NmeaDecoder } from '../../formats/nmea/decoder';
import type { Receiver } from '../../shared/gps/bridge';
import { codeOf, PlainError } from '../failure';
import { GPSD_WATCH, gpsdDecoder } from './gpsd';
import type { Decode, Line } from './link';
import { readSerial } from './serial';

type Address = Exclude<Receiver, { kind: 'serial' }>;

export function lineTo(receiver: Receiver): Line {
  if (receiver.kind === 'serial')
    return {
      open: (signal) => readSerial(receiver.path, receiver.baudRate, signal),
      newDecoder: nmeaDecoder,
      silent: 'The port is open, but nothing arrives. Check that the receiver is switched on.',
      garbled:
        'Data arrives, but it is not NMEA. Try another baud rate, or set the receiver to send NMEA.',
    };
  const open = (signal: AbortSignal): AsyncIterable<Buffer> => readSocket(receiver, signal);
  return receiver.kind === 'gpsd'
    ? {
        open,
        newDecoder: gpsdDecoder,
        silent: 'gpsd sends nothing. Check the address, and that gpsd has a receiver plugged in.',
        garbled: 'What answers there is not gpsd. Check the port, or choose TCP if it sends NMEA.',
      }
    : {
        open,
        newDecoder: nmeaDecoder,
        silent: 'Nothing arrives. Check the address, and that the app is sharing its position.',
        garbled: 'Data arrives, but it is not NMEA. Check the port, or choose gpsd if it is that.',
      };
}

function nmeaDecoder(): Decode {
  const decoder = new NmeaDecoder(Date.now);
  return (bytes) => {
    const before = decoder.framer.sound;
    const ended = decoder.push(bytes);
    return decoder.framer.sound > before ? [...ended, decoder.current() ?? []].flat() : null;
  };
}

async function* readSocket(address: Address, signal: AbortSignal): AsyncGenerator<Buffer> {
  const socket = connect({ host: address.host, port: address.port, signal });
  if (address.kind === 'gpsd') socket.write(GPSD_WATCH);
  try {
    yield* socket as AsyncIterable<Buffer>;
  } catch (error) {
    throw new PlainError(describeSocketError(String(codeOf(error)), address));
  }
}

function describeSocketError(code: string, { kind, host, port }: Address): string {
  if (code === 'ECONNREFUSED')
    return `Nothing answers at ${host}, port ${port}. Start ${kind === 'gpsd' ? 'gpsd' : 'the app’s TCP server'}, or check the port.`;
  if (code === 'ENOTFOUND' || code.startsWith('EAI_'))
    return `The name ${host} could not be looked up. Check it, or type the IP address.`;
  if (/UNREACH|TIMEDOUT|DOWN/.test(code))
    return `${host} is out of reach. Check that this computer is on the same network.`;
  return `The connection broke off (${code}).`;
}
