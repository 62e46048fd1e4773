import { join } from 'node:path';
import { clipboard, shell } from 'electron';
import { version } from '../../package.json';
import type { BridgeEvents, Team } from '../shared/desktop/bridge';
import { Backups } from './backups/backups';
import { EVENT_CHANNEL } from './bridge/channels';
import type { Handlers } from './bridge/dispatch';
import { listen } from './bridge/listen';
import { checkTagText } from './clipboard';
import { logFailure } from './failure';
import { chooseExport, chooseImports } from './files/dialogs';
import { Imports } from './files/imports';
import { WorkerExports } from './files/worker-exports';
import { workerReader } from './files/worker-reader';
import { Staging } from './journal/staging';
import { addTextContextMenu, ApplicationMenu } from './menu/menus';
import type { Profile } from './profile/profile';
import { recoveryHandlers } from './recovery/handlers';
import { createSend, timeoutFrom } from './team/exchange';
import { keychain } from './team/keychain';
import { Membership } from './team/membership';
import { netTransport } from './team/net-transport';
import { Closing } from './window/closing';
import { servePage } from './window/lockdown';
import { bringForward, confirmLoss, openWindow } from './window/window';

export interface Editor {
  /** Brings the window forward and offers the files for import. */
  open(files: readonly string[]): void;
}

/** Opens the window and connects its page to the profile, to files and to the server. */
export function startEditor(folder: string, profile: Profile): Editor {
  const { journal } = profile;
  let listening = false;
  let teamAtStart: Team | null = null;
  let workspace = profile.workspace.read() ?? null;

  const emit = <Name extends keyof BridgeEvents>(
    name: Name,
    event: BridgeEvents[Name],
  ): boolean => {
    if (!listening || window.isDestroyed()) return false;
    window.webContents.send(`${EVENT_CHANNEL}:${name}`, event);
    return true;
  };
  const send = createSend(netTransport, timeoutFrom(process.env.CAIRN_NETWORK_TIMEOUT));
  const membership = new Membership(profile.team, keychain, send, (team) => emit('team', team));
  const reader = workerReader(join(folder, 'import.worker.cjs'));
  const imports = new Imports(reader, (job) => emit('import', job));
  const exporting = new WorkerExports(join(folder, 'export.worker.cjs'));
  const backups = new Backups(profile.shelf);
  const saveWorkspace = (json: string): Promise<void> =>
    profile.workspace.write((workspace = json));
  const menu = new ApplicationMenu((id) => emit('command', id));

  servePage(join(folder, '../renderer'));
  const window = openWindow(folder, profile.placement);
  addTextContextMenu(window);

  const forgetPage = async (): Promise<void> => {
    listening = false;
    membership.cancelAll();
    await Promise.all([exporting.abandonAll(), backups.abandon()]);
  };
  window.webContents.on('did-navigate', () => void forgetPage());
  window.webContents.on('render-process-gone', () => void forgetPage());

  const closing = new Closing({
    askPage: () => emit('closing', undefined),
    confirmLoss: (unsaved) => confirmLoss(window, unsaved),
    close: () => void Promise.all([forgetPage(), profile.flush()]).finally(() => window.destroy()),
  });
  window.on('close', (event) => {
    event.preventDefault();
    closing.request();
  });

  const staging = new Staging();
  const handlers: Handlers = {
    ...recoveryHandlers(window, profile, backups, saveWorkspace),
    'app.start': () => {
      teamAtStart = membership.team;
      return { version, platform: process.platform, team: teamAtStart, workspace };
    },
    'app.ready': () => {
      listening = true;
      if (membership.team && membership.team !== teamAtStart) emit('team', membership.team);
      imports.offerAgain();
    },
    'app.close': ({ unsaved }) => closing.answer(unsaved),
    'app.openLink': ({ url }) => shell.openExternal(new URL(url).href),
    'workspace.save': ({ json }) => saveWorkspace(json),
    'menu.update': (items) => menu.update(items),
    'typing.revert': (kind) => window.webContents[kind](),
    'clipboard.writeText': ({ text }) => clipboard.writeText(text),
    'clipboard.readTags': async () => checkTagText(await clipboard.readText()),

    'import.choose': async () => imports.add(await chooseImports(window)),
    'import.part': ({ job, index }) => imports.part(job, index),
    'import.configure': ({ job, options }) => imports.configure(job, options),
    'import.close': ({ job, keep }) => imports.close(job, keep),

    'export.begin': async ({ format }) => {
      const path = await chooseExport(window, format);
      return path === undefined ? null : exporting.begin(path, format);
    },
    'export.write': ({ job, records }) => exporting.write(job, records),
    'export.end': ({ job, keep }) => exporting.end(job, keep),

    'journal.list': () => journal.list(),
    'journal.read': ({ id }) => journal.read(id),
    'journal.stage': ({ id, index, parts }) => staging.add(id, index, parts),
    'journal.append': ({ header, parts }) => journal.append(header, staging.take(header, parts)),
    'journal.appendImport': ({ header, job }) =>
      journal.append(header, staging.take(header, imports.takeKept(job))),
    'journal.remove': ({ ids }) => journal.remove(ids),

    // Electron 33 returns the text itself, which `await` takes as well.
    'team.pasteInvite': async () => membership.paste(await clipboard.readText()),
    'team.join': () => membership.join(),
    'team.leave': () => membership.leave(),
    'server.send': ({ request, route, body }) => membership.send(request, route, body),
    'server.cancel': ({ request }) => membership.cancel(request),
  };
  listen(window.webContents, handlers, (paths) => imports.add(paths));

  // Checks the journal while the page loads; the page learns of a failure when it asks.
  journal.list().catch(logFailure);
  const invite = process.env.CAIRN_INVITE;
  if (invite) membership.joinPreset(invite).catch(logFailure);

  return {
    open(files): void {
      bringForward(window);
      imports.add(files);
    },
  };
}
