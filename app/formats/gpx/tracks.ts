import { parse } from 'node:path';
import { fromDegrees, isOnGlobe, type Position } from '../../shared/notes/position';
import { FormatError } from '../error';
import { readStart, readUnpacked } from '../files/read-unpacked';
import { parseDecimal } from '../records/draft';
import { parseTime } from '../records/time';
import { decodeRoughly, decodeText } from '../text/decode';
import { localName, parseXml, rootElement, type Attributes, type XmlHandler } from '../text/xml';

export interface TrackPoint extends Position {
  /** Milliseconds since 1970. A route's points have none: nobody was there at their times. */
  at?: number;
}

export interface Track {
  /** The file's name, where the track has none of its own. */
  name: string;
  /** None is empty. */
  segments: TrackPoint[][];
}

const MAX_TEXT = 200;

class TrackCollector implements XmlHandler {
  readonly tracks: Track[] = [];
  /** The names of the open elements, the root first. */
  private readonly path: string[] = [];
  private track: Track | undefined;
  private segment: TrackPoint[] | undefined;
  private point: TrackPoint | undefined;
  private content = '';

  constructor(private readonly fileName: string) {}

  open(prefixedName: string, { lat, lon }: Attributes, depth: number): void {
    const name = localName(prefixedName);
    this.path.push(name);
    this.content = '';
    if (depth === 2 && (name === 'trk' || name === 'rte'))
      this.track = { name: this.fileName, segments: [] };
    if (!this.track || (name !== 'trkpt' && name !== 'rtept')) return;
    const point = fromDegrees(parseDecimal(lat), parseDecimal(lon));
    // Loggers write 0, 0 while they have no fix.
    if (!isOnGlobe(point) || (point.lat === 0 && point.lon === 0)) return;
    if (!this.segment) this.track.segments.push((this.segment = []));
    this.segment.push((this.point = point));
  }

  text(text: string): void {
    if (this.content.length < MAX_TEXT) this.content += this.content ? text : text.trimStart();
  }

  close(depth: number): void {
    const name = this.path.pop();
    const { track, point } = this;
    if (!track) return;
    if (name === 'time' && point && this.path.at(-1) === 'trkpt') {
      const at = parseTime(this.content);
      if (!Number.isNaN(at)) point.at = at;
    } else if (name === 'name' && depth === 3)
      track.name = this.content.slice(0, MAX_TEXT).trim() || track.name;
    else if (name === 'trkpt' || name === 'rtept') this.point = undefined;
    else if (name === 'trkseg') this.segment = undefined;
    else if (depth === 2) {
      if (track.segments.length > 0) this.tracks.push(track);
      this.track = this.segment = undefined;
    }
  }

  repair(): void {
    // What the XML reader mends is in texts, and moves no point.
  }
}

/** A GPX file's tracks and routes, without those that have no point on the globe. */
export async function readTracks(path: string): Promise<Track[]> {
  if (rootElement(decodeRoughly(await readStart(path)).trimStart()) !== 'gpx')
    throw new FormatError('The file is not GPX. Export the track as GPX, and choose that file.');
  const collect = async (encoding?: string): Promise<Track[]> => {
    const collector = new TrackCollector(parse(path).name);
    const reading = parseXml(decodeText(readUnpacked(path), encoding), collector);
    while (!(await reading.next()).done);
    return collector.tracks;
  };
  return collect().catch((error: unknown) => {
    // A wrong guess at the code page can only garble a track's name.
    if (error instanceof FormatError && error.question.need) return collect('windows-1252');
    throw error;
  });
}
