import { SaxesParser } from 'saxes';
import { expect, onTestFinished } from 'vitest';
import { systemEnvironment } from '../../environment';
import { openTeam } from '../../testing/fixtures';
import { addUser } from '../../users/users';
import { createApp } from '../app';

export const NOW = Date.UTC(2026, 2, 4, 9, 15);

export const basic = (token) => `Basic ${btoa(`anyone:${token}`)}`;

export const formOf = (params) =>
  new URLSearchParams(
    Object.entries(params).flatMap(([name, value]) =>
      [value].flat().map((one) => [name, typeof one === 'object' ? JSON.stringify(one) : one]),
    ),
  );

/** Every element of a well-formed document, in order. */
export function elementsOf(xml) {
  const [elements, open] = [[], []];
  const parser = new SaxesParser();
  const addText = (text) => open.length > 0 && (open.at(-1).text += text);
  parser.on('opentag', ({ name, attributes }) => {
    open.push({ name, parent: open.at(-1)?.name, attributes: { ...attributes }, text: '' });
    elements.push(open.at(-1));
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml).close();
  return elements;
}

export const textsOf = (xml, name) =>
  elementsOf(xml)
    .filter((element) => element.name === name)
    .map(({ text }) => text);

/** The team of `openTeam`, with the moderator mo and the viewer vi. */
export async function openFullTeam(storage) {
  const team = await openTeam(storage);
  team.clock.time = NOW;
  const mo = await addUser(team.database, { name: 'mo', role: 'moderator' });
  const vi = await addUser(team.database, { name: 'vi', role: 'viewer' });
  return { ...team, mo, vi };
}

/** Serves a team on loopback, by its clock. Calls are ana's unless they name another token. */
export async function serveTeam(options = {}, given = undefined) {
  const team = given ?? (await openFullTeam());
  const log = [];
  const app = await createApp(team.database, {
    environment: { ...systemEnvironment, now: () => team.clock.time },
    log: { write: (line) => log.push(line) },
    ...options,
  });
  onTestFinished(() => app.close());
  const url = await app.listen({ host: '127.0.0.1', port: 0 });

  /** `route` is such as `GET notes/1`, below /api/0.6 unless the path starts with a slash. */
  async function call(route, params = {}, { token = team.ana, headers, body } = {}) {
    const [method, path] = route.split(' ');
    const target = `${url}${path.startsWith('/') ? '' : '/api/0.6/'}${path}?${formOf(params)}`;
    const reply = await fetch(target, {
      method,
      body,
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
    });
    const text = await reply.text();
    return { status: reply.status, headers: Object.fromEntries(reply.headers), text };
  }
  async function json(route, params, settings) {
    const { status, text } = await call(`${route}.json`, params, settings);
    expect(status, text).toBe(200);
    return JSON.parse(text);
  }
  const note = async (...args) => (await json(...args)).properties;
  const create = (params, settings) =>
    note('POST notes', { lat: 46.05, lon: 14.5, text: 'Bench gone', ...params }, settings);
  const ids = async (...args) => (await json(...args)).features.map((f) => f.properties.id);
  return { ...team, app, url, log, call, json, note, create, ids };
}
