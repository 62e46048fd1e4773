import { z } from 'zod';
import type { Release, UpdateState } from '../../shared/admin/bridge';
import { decodePolicy } from '../../shared/admin/policy';
import { describeFailure, PlainError } from '../failure';
import { parseJson } from '../json';
import { bodyOf } from '../maps/replies';
import type { Fetch } from '../network/patience';
import { versionedSchema, type SettingsFile } from '../profile/settings-file';

const FEED_FORMAT = 1;
const MAX_FEED_BYTES = 100_000;
const HOUR_MS = 3_600_000;
const VERSION = /^(\d+\.\d+\.\d+)(?:-([\w.-]+))?(?:\+[\w.-]+)?$/;

const releaseSchema = z.object({
  version: z.string().max(60).regex(VERSION),
  url: z.url({ protocol: /^https?$/ }).optional(),
  message: z.string().max(300).optional(),
});

export function isNewer(version: string, than: string): boolean {
  const [, core = '', preview] = VERSION.exec(version) ?? [];
  const [, otherCore = '', otherPreview] = VERSION.exec(than) ?? [];
  const isAfter = (a: string, b: string): boolean =>
    a.localeCompare(b, 'en', { numeric: true }) > 0;
  if (core !== otherCore) return isAfter(core, otherCore);
  return otherPreview !== undefined && (preview === undefined || isAfter(preview, otherPreview));
}

async function readFeed(fetch: Fetch, feed: string): Promise<Release> {
  const response = await fetch(feed);
  const bytes = await bodyOf(response, MAX_FEED_BYTES);
  if (!response.ok) throw new PlainError(`The feed’s server answered ${response.status}.`);
  const json = parseJson((bytes && decodePolicy(bytes)) ?? '', versionedSchema);
  if (!json) throw new PlainError('The feed is not JSON with a format number.');
  if (json.format > FEED_FORMAT) throw new PlainError('The feed is written for a newer Cairn.');
  const { data, error } = releaseSchema.safeParse(json);
  if (data) return data;
  throw new PlainError(`The feed’s ${String(error.issues[0]?.path[0])} is missing or not valid.`);
}

export interface UpdateParts {
  readonly feed: string;
  readonly version: string;
  readonly fetch: Fetch;
  /** The version that the user has heard enough of. */
  readonly dismissed: SettingsFile<string>;
  readonly onChange: (state: UpdateState) => void;
}

/** Reads the admin's feed daily, or hourly while that fails. It downloads and installs nothing. */
export class Updates {
  state: UpdateState | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly parts: UpdateParts) {}

  async check(): Promise<void> {
    const found = await this.look().catch((error: unknown): UpdateState => ({
      kind: 'failed',
      reason: describeFailure(error),
    }));
    const isFailed = found.kind === 'failed';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.check(), (isFailed ? 1 : 24) * HOUR_MS).unref();
    // Going offline does not take back the news of a release.
    this.become(isFailed && this.state?.kind === 'available' ? this.state : found);
  }

  async dismiss(): Promise<void> {
    if (this.state?.kind !== 'available') return;
    const { release } = this.state;
    this.become({ kind: 'available', release, isDismissed: true });
    await this.parts.dismissed.write(release.version);
  }

  private async look(): Promise<UpdateState> {
    const { fetch, feed, version, dismissed } = this.parts;
    const release = await readFeed(fetch, feed);
    if (!isNewer(release.version, version)) return { kind: 'current' };
    return { kind: 'available', release, isDismissed: dismissed.read() === release.version };
  }

  private become(state: UpdateState): void {
    this.parts.onChange((this.state = state));
  }
}
