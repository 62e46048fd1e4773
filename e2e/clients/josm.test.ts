import { expect, test } from 'vitest';
import { serveTeam } from '../../app/server/http/testing/serve';
import { runInJosm } from './testing/josm';
import { AWKWARD_TEXT, HAS_FOREIGN_CLIENTS, startTeamServer } from './testing/server';

const SESSION = `
  ProgressMonitor quiet = NullProgressMonitor.INSTANCE;
  Config.getPref().put("osm-server.auth-method", "basic");
  Config.getPref().put("osm-server.username", "ana");
  Config.getPref().put("osm-server.password", args[0]);
  Authenticator.setDefault(DefaultAuthenticator.getInstance());

  OsmApi api = OsmApi.getOsmApi();
  api.initialize(quiet);
  emit(api.getVersion());
  Note note = api.createNote(new LatLon(46.0512345, 14.5), args[1], quiet);
  api.addCommentToNote(note, "长".repeat(4000), quiet);
  emit(api.closeNote(note, "", quiet).getState());
  try {
    api.addCommentToNote(note, "Too late", quiet);
  } catch (OsmApiException error) {
    emit(error.getResponseCode() + " " + error.getErrorHeader());
  }
  api.reopenNote(note, "Not yet", quiet);
  for (Note found : new BoundingBoxDownloader(new Bounds(46, 14, 47, 15)).parseNotes(1000, 7, quiet))
    emit(found);
  String search = api.getBaseUrl() + "notes/search?q=benches&closed=-1";
  for (Note found : new OsmServerLocationReader(search).parseRawNotes(quiet)) emit(found.getId());
  emit(new OsmServerUserInfoReader().fetchUserInfo(quiet).getDisplayName());
`;

test.runIf(HAS_FOREIGN_CLIENTS)('JOSM uploads, downloads and searches notes', async () => {
  const { url, ana } = await startTeamServer();
  const byAna = { uid: 1, user: 'ana' };
  expect(await runInJosm(SESSION, { server: url, args: [ana, AWKWARD_TEXT] })).toMatchObject([
    '0.6',
    'CLOSED',
    expect.stringMatching(/^409 The note 2 was closed at [\d: -]+ UTC$/),
    {
      id: 2,
      state: 'OPEN',
      lat: 46.0512345,
      lon: 14.5,
      comments: [
        { ...byAna, action: 'OPENED', text: AWKWARD_TEXT },
        { ...byAna, action: 'COMMENTED', text: '长'.repeat(4000) },
        { ...byAna, action: 'CLOSED', text: '' },
        { ...byAna, action: 'REOPENED', text: 'Not yet' },
      ],
    },
    {
      id: 1,
      comments: [
        {
          action: 'OPENED',
          text: 'Imported bench',
          user: '<anonymous>',
          at: '2020-03-04T09:15:00Z',
        },
        { action: 'COMMENTED', text: 'Still gone' },
      ],
    },
    '1',
    'ana',
  ]);
});

test.runIf(HAS_FOREIGN_CLIENTS)(
  'JOSM given no server reads notes, and reaches nothing',
  async () => {
    const { url, call, create } = await serveTeam();
    await create({ tags: { survey: 'yes' } });
    const snippet = `
    for (Note note : new NoteReader(args[0]).parse()) emit(note);
    try {
      new URL(args[1]).openStream().close();
    } catch (AssertionError error) {
      emit(error.getMessage());
    }`;
    const args = [(await call('GET notes/1')).text, `${url}/healthz`];
    expect(await runInJosm(snippet, { args })).toMatchObject([
      { id: 1, comments: [{ text: 'Bench gone' }] },
      `JOSM tried to reach ${url}/healthz`,
    ]);
  },
);
