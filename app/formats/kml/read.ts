import { posix } from 'node:path';
import { openSource } from '../files/source';
import type { ZipEntry } from '../files/zip';
import type { Reader, Source } from '../format';
import type { LonLat } from '../records/centre';
import { checkExportVersion, quote, type Draft } from '../records/draft';
import type { Intake } from '../records/intake';
import { Placer } from '../records/placer';
import { childrenOf, findAll, parseElements, textOf, type XmlElement } from '../text/elements';
import { rootElement } from '../text/xml';
import { dataOf, readPlacemark } from './content';
import { Coordinates } from './coordinates';
import { geometriesOf, isPoint, pointOf, shapeOf } from './geometry';
import { linksOf } from './links';

const UNUSED = /^(Style|StyleMap|CascadingStyle|Schema|ScreenOverlay|Tour|Folder|Document)$/;

export const kmlReader: Reader = {
  name: 'KML',
  extensions: ['kml'],
  recognises: ({ head }) => /^(kml|Document|Folder|Placemark)$/.test(rootElement(head) ?? ''),
  async *read(source, intake): AsyncGenerator<void> {
    const placer = new Placer(intake, source.options);
    yield* readDocument(source, intake, placer);
    placer.check();
  },
};

const documentsOf = ({ zip }: Source): ZipEntry[] =>
  zip?.entries.filter(({ name }) => /\.kml$/i.test(name) && !/(^|\/)\._/.test(name)) ?? [];

/** Reads every document in the archive, since GDAL and others give each layer its own. */
export const kmzReader: Reader = {
  name: 'KMZ',
  extensions: ['kmz'],
  recognises: (source) => documentsOf(source).length > 0,
  async *read(archive, intake): AsyncGenerator<void> {
    const placer = new Placer(intake, archive.options);
    const documents = documentsOf(archive);
    for (const [index, entry] of documents.entries()) {
      const bytes = (): AsyncIterable<Buffer> =>
        entry.bytes((fraction) => (index + fraction) / documents.length);
      const source = await openSource({ ...entry, bytes }, intake, archive.options);
      const label = documents.length > 1 ? `${entry.name}, ` : '';
      yield* readDocument({ ...source, zip: archive.zip }, intake, placer, label);
    }
    placer.check();
  },
};

function readDocument(
  source: Source,
  intake: Intake,
  placer: Placer,
  label = '',
): AsyncIterable<void> {
  const coordinates = new Coordinates(source.head, (sentence) => intake.finding(sentence));
  const steps = parseElements(source.text(), intake, (element, parents) => {
    const where = `${label}line ${element.line}`;
    switch (element.name) {
      case 'Placemark':
      case 'PhotoOverlay':
        addPlacemark(element, foldersOf(parents), where);
        return true;
      case 'NetworkLink': {
        const address = findAll(element, ['href'])[0]?.text.trim() ?? '';
        const beside = posix.join(posix.dirname(source.name), address);
        if (!source.zip?.entry(address) && !source.zip?.entry(beside))
          intake.skip(where, `Cairn follows no links. Download ${quote(address)} and import that.`);
        return true;
      }
      case 'GroundOverlay':
        intake.finding('Pictures that are laid over the map were left out.');
        return true;
      case 'Data':
        if (element.attributes.name === 'cairn_format' && parents.at(-2)?.name === 'Document')
          checkExportVersion(dataOf(element)[1]);
        return false;
      default:
        return UNUSED.test(element.name);
    }
  });
  return placer.follow(steps);

  function addPlacemark(placemark: XmlElement, folders: string, where: string): void {
    const geometries = geometriesOf(placemark);
    const cameras = placemark.name === 'PhotoOverlay' ? childrenOf(placemark, 'Camera') : [];
    const [first = cameras[0]] = geometries;
    const draftAt = ([lon, lat]: LonLat, height?: number): Draft => {
      const content = readPlacemark(placemark, folders, height);
      const links = linksOf(placemark, content.id !== undefined);
      return { ...content, linked: { document: source.name, links }, where, lat, lon };
    };
    if (!first) return intake.skip(where, whyUnplaced(placemark));
    if (geometries.length > 1 || !isPoint(first))
      return placer.addShape(() => shapeOf(geometries, coordinates), undefined, draftAt);
    const [x = NaN, y = NaN, height] = pointOf(first, coordinates);
    const written = textOf(first, 'coordinates');
    if (written && Number.isNaN(x + y))
      return intake.skip(
        where,
        `The coordinates ${quote(written)} do not give one clear position.`,
      );
    placer.addPoint([x, y], undefined, (at) => draftAt(at, height));
  }
}

/** Google My Maps leaves out the positions that it has looked up itself. */
function whyUnplaced(placemark: XmlElement): string {
  const address = textOf(placemark, 'address');
  return address
    ? `The placemark has only an address, ${quote(address)}, and Cairn does not look addresses up.`
    : 'The placemark has no position.';
}

const foldersOf = (parents: readonly XmlElement[]): string =>
  parents.flatMap((parent) => (parent.name === 'Folder' && textOf(parent, 'name')) || []).join('/');
