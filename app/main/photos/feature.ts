import { basename } from 'node:path';
import { writeAtomically } from '../../formats/files/atomic';
import { photoTypeOf } from '../../formats/photos/identify';
import { photoSettingsSchema, type PHOTO_REQUESTS } from '../../shared/photos/bridge';
import { PlainError } from '../failure';
import type { Feature, Host } from '../feature';
import { chooseCopy, choosePhotos } from './dialogs';
import { PhotoFiles } from './files';
import { Offloader } from './offloader';
import { PhotoTransfer } from './transfer';

export function startPhotos({
  dialogs,
  profile,
  membership,
}: Host): Feature<typeof PHOTO_REQUESTS> {
  const { photos: folder, shelf } = profile;
  const settings = profile.settings('photos', photoSettingsSchema);
  const files = new PhotoFiles(folder, () => shelf.photos());
  const transfer = new PhotoTransfer(folder, membership.fetch);
  const offloader = new Offloader(folder, membership.fetch);

  const saveCopy = async (hash: string, name: string): Promise<string | null> => {
    const bytes = await folder.read(hash);
    const type = bytes && photoTypeOf(bytes);
    if (!bytes || !type) throw new PlainError('This computer has no sound copy of the photo.');
    const path = await chooseCopy(dialogs, name, type);
    if (path === undefined) return null;
    await writeAtomically(path, bytes);
    return basename(path);
  };

  return {
    routes: { photos: ({ url }) => files.serve(url) },
    handlers: {
      'photos.readSettings': () => settings.read() ?? { downloadsAll: false, unsent: [] },
      'photos.saveSettings': (value) => settings.keep(value),

      'photos.choose': async () => files.addPaths(await choosePhotos(dialogs)),
      'photos.add': ({ bytes }) => folder.add(bytes),
      'photos.saveCopy': ({ hash, name }) => saveCopy(hash, name),
      'photos.readThumbnail': ({ hash }) => files.readThumbnail(hash),
      'photos.keepThumbnail': ({ hash, bytes }) => files.keepThumbnail(hash, bytes),

      'photos.list': () => files.list(),
      'photos.find': ({ hashes }) => files.find(hashes),
      'photos.erase': ({ hashes, redacted }) => files.erase(hashes, redacted),

      'photos.lacking': async (page) => {
        const listed = await transfer.lacking(page);
        if (listed.kind === 'listed') void offloader.offloadAll();
        return listed;
      },
      'photos.send': async (piece) => {
        const move = await transfer.send(piece);
        if (move.kind === 'moved' && move.done === move.size) void offloader.offload(piece.hash);
        return move;
      },
      'photos.receive': (piece) => transfer.receive(piece),
    },
  };
}
