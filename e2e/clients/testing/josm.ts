import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { temporaryFolder } from '../../../app/server/testing/fixtures';

const JAR = '/usr/share/josm/josm.jar';

const IMPORTS = [
  ...['java.io', 'java.net', 'java.nio.file', 'java.util', 'javax.json'],
  ...'data data.coor data.notes data.preferences gui.progress io io.auth spi.preferences tools'
    .split(' ')
    .map((name) => `org.openstreetmap.josm.${name}`),
];

const program = (snippet) => `${IMPORTS.map((name) => `import ${name}.*;`).join('\n')}

public class Snippet {
  static final JsonArrayBuilder output = Json.createArrayBuilder();

  static void emit(Object value) {
    output.add(String.valueOf(value));
  }

  static void emit(Note note) {
    JsonArrayBuilder comments = Json.createArrayBuilder();
    for (NoteComment comment : note.getComments())
      comments.add(Json.createObjectBuilder()
        .add("action", comment.getNoteAction().name())
        .add("text", comment.getText())
        .add("uid", comment.getUser().getId())
        .add("user", comment.getUser().getName())
        .add("at", comment.getCommentTimestamp().toString()));
    output.add(Json.createObjectBuilder()
      .add("id", note.getId())
      .add("state", note.getState().name())
      .add("lat", note.getLatLon().lat())
      .add("lon", note.getLatLon().lon())
      .add("comments", comments));
  }

  static void isolate(String server) {
    ProxySelector.setDefault(new ProxySelector() {
      public List<Proxy> select(URI uri) {
        if (server.equals("http://" + uri.getHost() + ":" + uri.getPort()))
          return List.of(Proxy.NO_PROXY);
        throw new AssertionError("JOSM tried to reach " + uri);
      }

      public void connectFailed(URI uri, SocketAddress address, IOException error) {}
    });
    Config.setPreferencesInstance(new MemoryPreferences());
    Config.setBaseDirectoriesProvider(JosmBaseDirectories.getInstance());
    Config.setUrlsProvider(JosmUrls.getInstance());
    HttpClient.setFactory(Http1Client::new);
    if (server.isEmpty()) NetworkManager.setOffline(OnlineResource.ALL);
    else Config.getPref().put("osm-server.url", server + "/api");
    NetworkManager.setOffline(OnlineResource.JOSM_WEBSITE);
    NetworkManager.setOffline(OnlineResource.CACHE_UPDATES);
    NetworkManager.setOffline(OnlineResource.CERTIFICATES);
  }

  public static void main(String[] args) throws Exception {
    isolate(System.getProperty("server"));
    ${snippet}
    Files.writeString(Path.of("output.json"), output.build().toString());
    System.exit(0);
  }
}`;

/**
 * Compiles and runs Java statements against Debian's JOSM, headless and in a temporary home, and
 * returns what they passed to `emit`. JOSM can resolve no name, and reach nothing but `server`.
 */
export async function runInJosm(snippet, { server = '', args = [] } = {}) {
  const home = temporaryFolder();
  mkdirSync(join(home, 'josm'));
  writeFileSync(join(home, 'hosts'), '127.0.0.1 localhost\n');
  writeFileSync(join(home, 'Snippet.java'), program(snippet));
  const properties = Object.entries({
    server,
    'java.awt.headless': true,
    'file.encoding': 'UTF-8',
    'user.home': home,
    'josm.home': join(home, 'josm'),
    'jdk.net.hosts.file': join(home, 'hosts'),
  }).map(([name, value]) => `-D${name}=${value}`);
  const command = ['-XX:TieredStopAtLevel=1', ...properties, '-cp', JAR, 'Snippet.java', ...args];
  const env = { PATH: process.env.PATH, HOME: home, LC_ALL: 'C.UTF-8' };
  await promisify(execFile)('java', command, { cwd: home, env, timeout: 50_000 });
  return JSON.parse(readFileSync(join(home, 'output.json'), 'utf8'));
}
