import { parentPort } from 'node:worker_threads';
import { describeFailure } from '../failure';
import { Exports } from './exports';
import type { ExportCall, ExportReply } from './worker-exports';

const exporting = new Exports();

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

parentPort?.on('message', ({ id, call }: { id: number; call: ExportCall }) => {
  void reply(id, call).then((message) => parentPort?.postMessage(message));
});
