import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent, type WebContents } from 'electron';
import { z } from 'zod';
import { ORIGIN } from '../window/assets';
import { DROP_CHANNEL, REQUEST_CHANNEL } from './channels';
import { dispatch, type Handlers } from './dispatch';

const pathsSchema = z.array(z.string().min(1)).max(10_000);

/** Answers the top frame of `page` while it shows the editor, and nobody else. */
export function listen(
  page: WebContents,
  handlers: Handlers,
  onDrop: (paths: string[]) => void,
): void {
  const isEditor = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    sender === page && senderFrame?.parent === null && senderFrame.origin === ORIGIN;

  ipcMain.handle(REQUEST_CHANNEL, (event, name: unknown, args: unknown) =>
    isEditor(event) ? dispatch(handlers, name, args) : { error: 'Only the editor may ask this.' },
  );
  ipcMain.on(DROP_CHANNEL, (event, paths: unknown) => {
    const parsed = pathsSchema.safeParse(paths);
    if (isEditor(event) && parsed.success) onDrop(parsed.data);
  });
}
