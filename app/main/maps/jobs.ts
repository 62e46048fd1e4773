import { z } from 'zod';
import { boundsSchema, zoomSchema } from '../../shared/maps/map';
import { teamMapSchema } from '../../shared/maps/team';
import { formatBytes } from '../../shared/notes/text';
import { PlainError } from '../failure';
import { freeDiskBytes } from '../profile/free-disk';
import { onlineSourceSchema } from './sources';

/** Maps never take the last of the disk, which notes and photos need. */
const RESERVE_BYTES = 200e6;

const common = { id: z.uuid(), name: z.string(), fraction: z.number(), bytes: z.number() };

const areaJobSchema = z.object({
  ...common,
  kind: z.literal('area'),
  source: onlineSourceSchema,
  bounds: boundsSchema,
  maxZoom: zoomSchema,
});
export type AreaJob = z.infer<typeof areaJobSchema>;

const teamJobSchema = z.object({ ...common, kind: z.literal('team'), file: teamMapSchema });
export type TeamJob = z.infer<typeof teamJobSchema>;

export type Job = AreaJob | TeamJob;
export const storedJobsSchema = z.array(z.union([areaJobSchema, teamJobSchema]));

/** One go at a download, which carries on from what earlier ones left in its folder. */
export interface Sitting {
  readonly folder: string;
  readonly signal: AbortSignal;
  readonly report: (fraction: number, bytes: number, remark?: string) => void;
  /** Throws unless the disk can spare this much more. */
  readonly needRoom: (bytes: number) => Promise<void>;
}

export async function needRoom(folder: string, bytes: number): Promise<void> {
  const short = bytes + RESERVE_BYTES - (await freeDiskBytes(folder));
  if (short > 0)
    throw new PlainError(
      `The disk is too full for this map. Free at least ${formatBytes(short)}, then resume.`,
    );
}
