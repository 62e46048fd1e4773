import { z } from 'zod';
import type { Fix } from './fix';

const NO_PORT = 'Choose a port, or type its name, such as /dev/ttyUSB0 or COM3.';
const NO_HOST = 'Type the address alone, such as 192.168.43.1, and the port in its own field.';
const NO_NUMBER = 'The port is a number from 1 to 65535.';

export const receiverSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('serial'),
    path: z
      .string()
      .max(500)
      .regex(/^(\/[^\0]+|(\\\\\.\\)?[a-z]{3,}\d+)$/i, NO_PORT),
    baudRate: z.int().min(300).max(4_000_000),
  }),
  z.object({
    kind: z.enum(['tcp', 'gpsd']),
    host: z
      .string()
      .max(253)
      .regex(/^([\w.-]+|[\da-f]*:[\da-f]*:[\da-f:.]*(%\w+)?)$/i, NO_HOST),
    port: z.int(NO_NUMBER).min(1, NO_NUMBER).max(65_535, NO_NUMBER),
  }),
]);
export type Receiver = z.infer<typeof receiverSchema>;

export type Source = Receiver | { readonly kind: 'replay'; readonly name: string };

export const replaySpeedSchema = z.number().min(1).max(1000);

export interface GpsStatus {
  /** Null while GPS is off. */
  readonly source: Source | null;
  /** Rises each time that a source is started or stopped. */
  readonly run: number;
  readonly link: 'off' | 'connecting' | 'connected' | 'retrying' | 'ended';
  /** Why it is retrying, or why a replay ended badly. */
  readonly problem?: string;
  /** This source's latest, however old: its age in milliseconds, and when it came by the wall clock. */
  readonly last?: {
    readonly fix: Fix;
    readonly age: number;
    readonly receivedAt: number;
    /** Nothing shows that it is new, so its age may be any higher. */
    readonly isUnproven: boolean;
  };
  /** The receiver has said since then that it has no fix. */
  readonly isLost: boolean;
  readonly satellites?: number;
  /** The receiver that was last chosen, even if it is now off. */
  readonly remembered: Receiver | null;
  readonly speed: number;
}

export interface SerialPort {
  readonly path: string;
  readonly name: string;
}

const degrees = z.number();

/** The tracks and routes of one GPX file. Its lines are at `tracks/ID`, as GeoJSON. */
export const trackLayerSchema = z.object({
  id: z.string().regex(/^[\da-f]{32}$/),
  name: z.string(),
  tracks: z.int(),
  metres: z.number(),
  /** West, south, east, north. Across the antimeridian, longitudes run on past ±180. */
  bounds: z.tuple([degrees, degrees, degrees, degrees]),
  colour: z.int().nonnegative(),
  isShown: z.boolean(),
});
export type TrackLayer = z.infer<typeof trackLayerSchema>;

const nothing = z.undefined();

export const GPS_REQUESTS = {
  'gps.status': nothing,
  'gps.ports': nothing,
  'gps.connect': receiverSchema,
  /** Stops a replay and returns to the receiver, if one was on; otherwise turns the receiver off. */
  'gps.stop': nothing,
  /** Asks for a log and replays it. */
  'gps.replay': nothing,
  'gps.setSpeed': replaySpeedSchema,

  'tracks.list': nothing,
  /** Asks for GPX files. */
  'tracks.add': nothing,
  'tracks.show': z.strictObject({ id: z.string(), isShown: z.boolean() }),
  'tracks.remove': z.strictObject({ id: z.string() }),
} as const;

export interface GpsResults {
  'gps.status': GpsStatus;
  'gps.ports': SerialPort[];
  'tracks.list': TrackLayer[];
  'tracks.add': { added: TrackLayer[]; failures: string[] };
}

export interface GpsEvents {
  gps: GpsStatus;
  /** Why a log that was dropped, or named at launch, is not being replayed. */
  gpsRefusal: string;
}
