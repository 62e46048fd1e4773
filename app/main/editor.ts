import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { app, clipboard, shell } from 'electron';
import type { BridgeEvents, Team } from '../shared/desktop/bridge';
import { startAdmin } from './admin/feature';
import type { LoadedPolicy } from './admin/policy-file';
import { EVENT_CHANNEL } from './bridge/channels';
import type { Handlers } from './bridge/dispatch';
import { listen } from './bridge/listen';
import { checkTagText } from './clipboard';
import { describeFailure, logFailure } from './failure';
import type { Feature, Host } from './feature';
import { FileDialogs, foldersSchema } from './file-dialogs';
import { startFiles } from './files/feature';
import { startGps } from './gps/feature';
import { Staging } from './journal/staging';
import type { Log } from './logs/log';
import { loggedSend } from './logs/logged-send';
import { startMaps } from './maps/feature';
import { addTextContextMenu, ApplicationMenu } from './menu/menus';
import { guardClientCertificates } from './network/client-certificates';
import { webFetch } from './network/web';
import { startOsm } from './osm/feature';
import { startPhotos } from './photos/feature';
import { freeDiskBytes } from './profile/free-disk';
import type { Profile } from './profile/profile';
import { startRecovery } from './recovery/feature';
import { createSend, timeoutFrom } from './team/exchange';
import { keychain } from './team/keychain';
import { Membership } from './team/membership';
import { netTransport } from './team/net-transport';
import { Closing } from './window/closing';
import { servePage } from './window/lockdown';
import { bringForward, confirmLoss, openWindow } from './window/window';

/** A disk that hangs must not keep the window open once the user has agreed to the loss. */
const FLUSH_PATIENCE_MS = 10_000;

export interface Editor {
  /** Brings the window forward, offers the files for import, and asks whether to follow the link. */
  open(files: readonly string[], link?: string): void;
}

/** Opens the window and connects its page to the profile, to files and to the server. */
export function startEditor(
  folder: string,
  profile: Profile,
  loaded: LoadedPolicy,
  log: Log,
): Editor {
  const { journal } = profile;
  const { policy } = loaded;
  let unaskedLink: string | undefined;
  let earlyCommand: BridgeEvents['command'] | undefined;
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
  const send = guardClientCertificates(
    app,
    () => [membership.team?.url, policy.server?.url],
    createSend(netTransport, timeoutFrom(process.env.CAIRN_NETWORK_TIMEOUT)),
  );
  const membership: Membership = new Membership(
    profile.team,
    keychain,
    loggedSend(send, log),
    (team) => emit('team', team),
    webFetch,
    policy.server,
  );
  const askAboutLink = (): void => {
    if (!listening || unaskedLink === undefined) return;
    try {
      emit('team.link', membership.offer(unaskedLink, 'link'));
    } catch (error) {
      emit('team.link', { refusal: describeFailure(error) });
    }
    unaskedLink = undefined;
  };
  const saveWorkspace = (json: string): Promise<void> => profile.workspace.keep((workspace = json));
  const menu = new ApplicationMenu((id) => {
    if (emit('command', id)) return;
    if (id === 'saveDiagnostics') admin.saveDiagnosticsAlone();
    // The menu is there a moment before the page is.
    else earlyCommand = id;
  });

  servePage(join(folder, '../renderer'), (name) =>
    new Map(features.flatMap(({ routes = {} }) => Object.entries(routes))).get(name),
  );
  const window = openWindow(folder, profile.placement);
  addTextContextMenu(window);

  const dialogs = new FileDialogs(window, profile.settings('folders', foldersSchema));
  const host: Host = { folder, window, dialogs, profile, policy, log, membership, emit };
  const files = startFiles(host);
  const recovery = startRecovery(host, saveWorkspace);
  const maps = startMaps(host);
  const gps = startGps(host);
  const photos = startPhotos(host);
  const admin = startAdmin(host, loaded);
  const osm = startOsm(host);
  const features: readonly Feature<unknown>[] = [files, recovery, maps, gps, photos, admin, osm];
  const openFiles = async (paths: readonly string[]): Promise<void> => {
    for (const feature of features) paths = (await feature.take?.(paths)) ?? paths;
    files.imports.add(paths);
  };

  const forgetPage = async (): Promise<void> => {
    listening = false;
    membership.cancelAll();
    await Promise.all(features.map(async (feature) => feature.forgetPage?.()));
  };
  window.webContents.on('did-navigate', () => void forgetPage());
  window.webContents.on('render-process-gone', () => void forgetPage());

  const closing = new Closing({
    askPage: () => emit('closing', undefined),
    holdsUnsaved: () => profile.workspace.isBehind,
    confirmLoss: (unsaved) => confirmLoss(window, unsaved),
    close: () =>
      void Promise.race([
        Promise.all([forgetPage(), profile.flush()]),
        delay(FLUSH_PATIENCE_MS, undefined, { ref: false }),
      ]).finally(() => window.destroy()),
  });
  window.on('close', (event) => {
    event.preventDefault();
    closing.request();
  });

  const staging = new Staging();
  const handlers: Handlers = {
    ...files.handlers,
    ...recovery.handlers,
    ...maps.handlers,
    ...gps.handlers,
    ...photos.handlers,
    ...admin.handlers,
    ...osm.handlers,
    'app.start': () => {
      teamAtStart = membership.team;
      const version = app.getVersion();
      return {
        version,
        platform: process.platform,
        team: teamAtStart,
        workspace,
        isWorkspaceOnDisk: !profile.workspace.isBehind,
        ...admin.forPage(),
      };
    },
    'app.ready': () => {
      listening = true;
      if (membership.team && membership.team !== teamAtStart) emit('team', membership.team);
      for (const feature of features) feature.pageReady?.();
      askAboutLink();
      if (earlyCommand) emit('command', earlyCommand);
      earlyCommand = undefined;
    },
    'app.close': ({ unsaved }) => closing.answer(unsaved),
    'app.freeDisk': () => freeDiskBytes(profile.folder),
    'app.openLink': ({ url }) => shell.openExternal(new URL(url).href),
    'workspace.save': ({ json }) => saveWorkspace(json),
    'menu.update': (items) => menu.update(items),
    'typing.revert': (kind) => window.webContents[kind](),
    'clipboard.writeText': ({ text }) => clipboard.writeText(text),
    'clipboard.readTags': async () => checkTagText(await clipboard.readText()),

    'journal.list': () => journal.list(),
    'journal.read': ({ id }) => journal.read(id),
    'journal.stage': ({ id, index, parts }) => staging.add(id, index, parts),
    'journal.append': ({ header, parts }) => journal.append(header, staging.take(header, parts)),
    'journal.appendImport': ({ header, job }) =>
      journal.append(header, staging.take(header, files.imports.takeKept(job))),
    'journal.remove': ({ ids }) => journal.remove(ids),

    // Electron 33 returns the text itself, which `await` takes as well.
    'team.pasteInvite': async () => membership.offer(await clipboard.readText(), 'clipboard'),
    'team.checkInvite': ({ id }) => membership.check(id),
    'team.join': () => membership.join(),
    'team.leave': () => membership.leave(),
    'server.send': ({ request, route, body }) => membership.send(request, route, body),
    'server.cancel': ({ request }) => membership.cancel(request),
  };
  listen(window.webContents, handlers, (paths) => void openFiles(paths).catch(logFailure));

  // Checks the journal while the page loads; the page learns of a failure when it asks.
  journal.list().catch(logFailure);
  const invite = process.env.CAIRN_INVITE;
  if (invite)
    membership.joinPreset(invite).catch((error: unknown) => {
      const reason = `CAIRN_INVITE was not used. ${describeFailure(error)}`;
      console.error(reason);
      log.write('app', reason);
    });

  return {
    open(paths, link): void {
      bringForward(window);
      openFiles(paths).catch(logFailure);
      unaskedLink = link ?? unaskedLink;
      askAboutLink();
    },
  };
}
