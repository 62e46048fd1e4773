import { z } from 'zod';
import { accountOf } from '../../users/accounts';
import { DATA_FORMATS, type DataDocument } from '../reply/documents';
import { element, lines, osmDocument, ROOT, textElements, type Members } from '../reply/markup';
import { isoSeconds } from '../reply/view';
import { MAX_AREA } from '../request/area';
import { defineRoute, type ApiRoute, type Call } from '../route';
import { DEFAULT_LIMIT, MAX_LIMIT } from './list';

const about = (xml: readonly string[], json: object): DataDocument => ({
  xml: () => osmDocument(xml),
  json: () => JSON.stringify({ ...ROOT, ...json }),
});

const CAPABILITIES: Record<string, Members> = {
  version: { minimum: '0.6', maximum: '0.6' },
  note_area: { maximum: MAX_AREA },
  notes: { default_query_limit: DEFAULT_LIMIT, maximum_query_limit: MAX_LIMIT },
  timeout: { seconds: 300 },
  status: { database: 'online', api: 'online', gpx: 'online' },
  // Cairn has no map data, but clients fail without these, so they are upstream's.
  area: { maximum: 0.25 },
  tracepoints: { per_page: 5000 },
  waynodes: { maximum: 2000 },
  relationmembers: { maximum: 32_000 },
  changesets: { maximum_elements: 10_000, default_query_limit: 100, maximum_query_limit: 100 },
};

function capabilities(): DataDocument {
  const limits = Object.entries(CAPABILITIES).map(([name, members]) => element(name, members));
  return about([element('api', {}, lines(limits)), element('policy', {}, element('imagery', {}))], {
    api: CAPABILITIES,
    policy: { imagery: { blacklist: [] } },
  });
}

function permissions({ user }: Call): DataDocument {
  const names = [
    ...(user ? ['allow_read_prefs'] : []),
    ...(user && user.role !== 'viewer' ? ['allow_write_notes'] : []),
    ...(user?.role === 'moderator' ? ['allow_write_redactions'] : []),
  ];
  const elements = names.map((name) => element('permission', { name }));
  return about([element('permissions', {}, lines(elements))], { permissions: names });
}

async function userDetails({ database, user }: Call): Promise<DataDocument> {
  const account = await database.read((db) => accountOf(db, user?.name ?? ''));
  const identity = {
    id: account.key,
    display_name: account.name,
    account_created: isoSeconds(account.created_at),
  };
  const roles = account.role === 'moderator' ? ['moderator'] : [];
  const [none, noneActive] = [{ count: 0 }, { count: 0, active: 0 }];
  const children = [
    textElements({ description: '' }),
    element('contributor-terms', { agreed: 'true', pd: 'false' }),
    element('roles', {}, roles.map((role) => element(role, {})).join('')),
    element('changesets', none),
    element('traces', none),
    element('blocks', {}, element('received', noneActive)),
  ];
  return about([element('user', { ...identity, cairn_role: account.role }, lines(children))], {
    user: {
      ...identity,
      cairn_role: account.role,
      description: '',
      contributor_terms: { agreed: true, pd: false },
      roles,
      changesets: none,
      traces: none,
      blocks: { received: noneActive },
    },
  });
}

const COMMON = { method: 'GET', formats: DATA_FORMATS, params: z.object({}), errors: [] } as const;

export const ABOUT_ROUTES: readonly ApiRoute[] = [
  defineRoute({
    ...COMMON,
    name: 'versions',
    summary: 'List the versions of the API',
    path: '/api/versions',
    access: 'open',
    handle: () =>
      about([element('api', {}, textElements({ version: '0.6' }))], { api: { versions: ['0.6'] } }),
  }),
  ...Object.entries({
    capabilities: '/api/0.6/capabilities',
    unversionedCapabilities: '/api/capabilities',
  }).map(([name, path]) =>
    defineRoute({
      ...COMMON,
      name,
      summary: 'Read the limits of the API',
      path,
      access: 'open',
      handle: capabilities,
    }),
  ),
  defineRoute({
    ...COMMON,
    name: 'permissions',
    summary: 'List what the token may do',
    path: '/api/0.6/permissions',
    access: 'read',
    handle: (_params, call) => permissions(call),
  }),
  defineRoute({
    ...COMMON,
    name: 'userDetails',
    summary: 'Say who the token belongs to',
    path: '/api/0.6/user/details',
    access: 'user',
    handle: (_params, call) => userDetails(call),
  }),
];
