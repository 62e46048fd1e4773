import { EventEmitter, once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { PhotoFolder } from '../../formats/photos/folder';
import { describeFailure } from '../failure';
import { Exports } from './exports';
import type { ExportCall, ExportReply, PhotoFolders, PhotoWish } from './worker-exports';

const folder = new PhotoFolder(...(workerData as PhotoFolders));
const downloads = new EventEmitter();

async function download(photo: string): Promise<Uint8Array | undefined> {
  parentPort?.postMessage({ photo } satisfies PhotoWish);
  await once(downloads, photo);
  return folder.read(photo);
}

const exporting = new Exports({
  read: async (hash) => (await folder.read(hash)) ?? download(hash),
});

function answer(call: ExportCall): unknown {
  switch (call.method) {
    case 'begin':
      return exporting.begin(call.path, call.format);
    case 'write':
      return exporting.write(call.job, call.records);
    case 'end':
      return exporting.end(call.job, call.keep);
    case 'abandonAll':
      return exporting.abandonAll();
  }
}

async function reply(id: number, call: ExportCall): Promise<ExportReply> {
  try {
    return { id, value: await answer(call) };
  } catch (error) {
    return { id, failure: describeFailure(error) };
  }
}

parentPort?.on('message', (message: { id: number; call: ExportCall } | PhotoWish) => {
  if ('photo' in message) downloads.emit(message.photo);
  else void reply(message.id, message.call).then((answered) => parentPort?.postMessage(answered));
});
