import type { Link } from '../records/draft';
import { childOf, findAll, textOf, type XmlElement } from '../text/elements';
import { linksInHtml } from '../text/html';

/** Such a value may be the name of a file in the archive. */
const FILE_NAME = /\.[a-z][a-z\d]{1,3}$/i;

/** Everything by which a placemark may refer to a picture, but not its icon. */
export function linksOf(placemark: XmlElement, isOwnExport: boolean): Link[] {
  const links = linksInHtml(childOf(placemark, 'description')?.text ?? '');
  // Its data are people's tags, which stay text whatever they look like.
  if (isOwnExport) return links;
  const overlay = placemark.name === 'PhotoOverlay' && textOf(childOf(placemark, 'Icon'), 'href');
  const carousel = findAll(placemark, ['imageUrl', 'ImageUrl']).map(({ text }) => text.trim());
  for (const address of [overlay, ...carousel])
    if (address) links.push({ address, kind: 'picture' });
  const extended = childOf(placemark, 'ExtendedData');
  return extended ? [...links, ...linksInData(extended)] : links;
}

function linksInData({ name, text, attributes, children }: XmlElement): Link[] {
  const kind = name === 'attachment' ? 'link' : 'value';
  // A value may be one name with spaces in it, or a list of names.
  const values = [text, ...text.split(/[;,|\n]/), attributes.href ?? '', attributes.src ?? ''];
  const named = values
    .map((value) => value.trim())
    .filter((value, index) => FILE_NAME.test(value) && (kind === 'value' || index === 0))
    .map((address): Link => ({ address, kind }));
  return [...linksInHtml(text), ...named, ...children.flatMap(linksInData)];
}
