import { expect, fixture, test } from './support/fixtures';

test('what is written through the Notes API shows live, and a moderator’s redaction removes it there too', async ({
  server,
  launchPerson,
}) => {
  const moderator = await launchPerson({
    files: [fixture('village.osn')],
    invite: (await server.addUser('lead', 'moderator')).invite,
  });
  await moderator.acceptImport();
  await moderator.upToDate();
  const { token } = await server.addUser('script');
  const call = async (method, route) => {
    const reply = await fetch(`${server.url}/api/0.6/notes${route}`, {
      method,
      headers: { authorization: `Bearer ${token}` },
    });
    expect(reply.status).toBe(200);
    return reply.text();
  };
  await call('POST', '?lat=46&lon=14&text=Ring+PRIVATE+about+the+stile');
  await call('POST', '/4/comment?text=Again+PRIVATE');
  await moderator.open('stile');
  await moderator.button('Hide comment…').click();
  await moderator.button('Remove for good').click();
  await expect(moderator.panel.getByText('Again PRIVATE')).toBeHidden();

  await moderator.description.fill('Ring the owner about the stile');
  await moderator.panel.getByRole('tab', { name: 'History' }).click();
  await expect(moderator.panel).toContainText('PRIVATE');
  await moderator.button('Redact version 1…').click();
  await moderator.button('Remove for good').click();
  await moderator.upToDate();
  await expect(moderator.panel).toContainText('Redacted');
  await expect(moderator.panel).not.toContainText('PRIVATE');
  for (const route of ['/4', '/4/history'])
    expect(await call('GET', route)).not.toContain('PRIVATE');
});
