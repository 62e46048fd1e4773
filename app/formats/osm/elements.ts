import type { Tag } from '../../shared/notes/tags';
import { plural } from '../../shared/notes/text';
import { FormatError } from '../error';
import { centreOf, type LonLat, type Shape } from '../records/centre';
import type { Draft } from '../records/draft';
import { describeFields } from '../records/fields';
import type { Intake } from '../records/intake';

export interface Member {
  /** Such as `way/7`. */
  readonly id: string;
  readonly role?: string;
  /** Overpass can give a member's corners in place. */
  readonly path: readonly LonLat[];
}

/** A node, way or relation of OpenStreetMap, from XML or JSON. */
export interface MapElement {
  readonly where: string;
  /** Such as `node/5`. One that is not uploaded yet has a negative number. */
  readonly id: string;
  readonly tags: readonly Tag[];
  /** Of a node, or the centre that Overpass gives for others. */
  readonly position?: LonLat;
  /** A way's nodes, or a relation's members. */
  readonly members: readonly Member[];
  readonly time?: string;
  readonly user?: string;
  readonly uid?: string;
  readonly isDeleted?: boolean;
}

/** Editors and imports leave these on nodes that are only the corners of ways. */
const INCIDENTAL = /^(created_by|converted_by|source(:.*)?|attribution|odbl|tiger:.*)$/;

const isNode = ({ id }: MapElement): boolean => id.startsWith('node/');

/** Makes a note of each tagged node, and a shape of each tagged way and relation. */
export class MapElements {
  /** Those of which a later version may follow. */
  private readonly pending = new Map<string, MapElement>();
  /** Kept only if shapes are asked for, whose parts may come later in the file. */
  private readonly parts = new Map<string, Pick<MapElement, 'position' | 'members'>>();
  private readonly shapes: MapElement[] = [];
  private readonly counts = { tagged: 0, untagged: 0, deleted: 0 };

  /** In a file of changes, the versions of one element need not follow each other. */
  constructor(
    private readonly intake: Intake,
    private readonly options: { readonly shapes?: boolean; readonly isChanges?: boolean },
  ) {}

  add(element: MapElement): void {
    const { id, position, members } = element;
    if (!this.options.isChanges && !this.pending.has(id)) this.flush();
    if (this.options.shapes) this.parts.set(id, { position, members });
    this.pending.set(id, element);
  }

  /** Overpass says so when it has given up halfway. */
  remark(text: string): void {
    this.intake.finding(
      `The file may be incomplete. Overpass remarks: ${text.trim().slice(0, 200)}`,
    );
  }

  finish(): void {
    this.flush();
    const { intake, counts } = this;
    for (const shape of this.shapes)
      intake.addShape(() => toDraft(shape, shape.position ?? centreOf(this.shapeOf(shape))));
    if (counts.tagged === 0 && counts.untagged + counts.deleted > 0)
      throw new FormatError(
        'The file holds OpenStreetMap map data, but all of it is deleted or has no tags. In Overpass, ask for “out body”.',
      );
    if (counts.deleted > 0)
      intake.finding(`Left out ${plural(counts.deleted, 'deleted element')}.`);
    if (counts.untagged > 0)
      intake.finding(
        `Left out ${plural(counts.untagged, 'element')} without tags, such as the corners of ways.`,
      );
  }

  private flush(): void {
    const { intake, counts } = this;
    for (const element of this.pending.values()) {
      if (element.isDeleted) counts.deleted++;
      else if (element.tags.every(([key]) => INCIDENTAL.test(key))) counts.untagged++;
      else {
        counts.tagged++;
        if (isNode(element)) intake.add(toDraft(element, element.position));
        else if (this.options.shapes) this.shapes.push(element);
        else intake.addShape(() => toDraft(element));
      }
    }
    this.pending.clear();
  }

  private pathOf({ id, path }: Member): readonly LonLat[] {
    if (path.length > 0) return path;
    const { position, members = [] } = this.parts.get(id) ?? {};
    if (position) return [position];
    return id.startsWith('way/') ? members.flatMap((node) => this.pathOf(node)) : [];
  }

  private shapeOf({ id, members }: MapElement): Shape {
    const pathsOf = (some: readonly Member[]): (readonly LonLat[])[] =>
      some.map((member) => this.pathOf(member));
    const outer = pathsOf(members.filter(({ role }) => role !== 'inner'));
    const holes = pathsOf(members.filter(({ role }) => role === 'inner')).filter(isRing);
    const paths = id.startsWith('way/') ? [outer.flat()] : outer;
    return {
      points: paths.filter((path) => path.length === 1).flat(),
      lines: paths.filter((path) => path.length > 1),
      areas: paths.filter(isRing).map((outline) => [outline, ...holes]),
    };
  }
}

const isRing = (path: readonly LonLat[]): boolean =>
  path.length > 3 && String(path[0]) === String(path.at(-1));

function toDraft(element: MapElement, [lon, lat]: LonLat = [NaN, NaN]): Draft {
  const { where, id, time, user: name, uid } = element;
  const isUploaded = /\/[1-9]\d*$/.test(id);
  const { tags, events } = describeFields(element.tags);
  return {
    where,
    source: isUploaded ? `osm-element:${id}` : undefined,
    localId: isUploaded ? id : undefined,
    lat,
    lon,
    createdAt: time,
    tags,
    events: events.map((opening) => ({ ...opening, name, uid })),
  };
}
