// Files, accounts, the custom form and the reference.

import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { api, bot, server, story, until } from './harness.js';

test('files carry their type, a strict policy and a tag', async () => {
  for (const [path, type] of [
    ['/', 'text/html'],
    ['/matches/7', 'text/html'],
    ['/js/main.js', 'text/javascript'],
    ['/css/base.css', 'text/css'],
  ]) {
    const { status, headers } = await fetch(server.url + path);
    assert.deepEqual([status, headers.get('content-type')], [200, `${type}; charset=utf-8`]);
    assert.match(
      headers.get('content-security-policy'),
      /^default-src 'none'; script-src 'self'; style-src 'self';/,
    );
    const again = async (tag) =>
      (await fetch(server.url + path, { headers: { 'if-none-match': tag } })).status;
    assert.deepEqual([await again(`"old", W/${headers.get('etag')}`), await again('"old"')], [304, 200]);
  }
});

test('the library for QR codes is the one that npm has checked', () => {
  for (const [copy, source] of [
    ['uqr.js', 'dist/index.mjs'],
    ['uqr.LICENSE', 'LICENSE'],
  ])
    assert.deepEqual(readFileSync(`web/js/vendor/${copy}`), readFileSync(`node_modules/uqr/${source}`));
});

test('what does not exist is a problem document, or a page for a browser', async () => {
  const html = { headers: { accept: 'text/html' } };
  for (const [path, options, type] of [
    ['/v1/nothing', html, /problem\+json/],
    ['/js/nothing.js', {}, /problem\+json/],
    ['/js/..%2f..%2fCargo.toml', {}, /problem\+json/],
    ['/matches', { method: 'POST' }, /problem\+json/],
    ['/nothing', html, /text\/html/],
  ]) {
    const { status, headers } = await fetch(server.url + path, options);
    assert.equal(status, 404, path);
    assert.match(headers.get('content-type'), type);
  }
});

story('a taken name, a missing match and a failed load are explained', async (arrive) => {
  await bot('taken');
  const person = await arrive();
  person.tolerated = [/40[49]/, /net::ERR_FAILED/];
  await person.page.goto('/account');
  await person.type('Pick a name', 'TAKEN');
  await person.sees(/taken/i, '.error:visible');
  await person.page.goto('/matches/999999');
  await person.sees(/Not found\s+There is no match 999999/);
  await person.page.goto('/nothing');
  await person.sees(/No such page/);

  await person.page.route('**/v1/tournaments', (route) => route.abort(), { times: 1 });
  await person.page.getByRole('link', { name: 'Tournaments' }).click();
  await person.sees(/The server cannot be reached/);
  await person.press('Try again');
  await until(() => person.page.locator('.loading, .failure').count(), 0);
  await person.page.goBack();
  await person.sees(/No such page/);
});

story(
  'the bot on the account page runs, and its token signs in elsewhere until it is replaced',
  async (arrive) => {
    const [player, other] = [await bot('author'), await arrive()];
    const person = await arrive(player);
    await person.page.goto('/account');
    const [saved] = await Promise.all([
      person.page.waitForEvent('download'),
      person.press('Download bot.py'),
    ]);
    assert.ok(!(await person.page.content()).includes(player.token));
    const env = { PATH: process.env.PATH, HOME: process.env.HOME };
    const { stdout } = await promisify(execFile)('python3', ['-I', '-S', await saved.path()], { env });
    assert.match(stdout, /lru paid 100, the optimum 36/);
    await person.page.getByRole('link', { name: 'Your matches' }).click();
    await person.sees(/Paging against LRU\s+author\s+finished\s+100\s+2.778/);

    other.tolerated = [/401/];
    await other.page.goto('/account');
    await other.page.getByText('I already have a token').click();
    await other.type('Token', player.token);
    await other.sees(/^author$/, '#who');
    await person.page.goto('/account');
    await person.press('Replace', 'Replace it');
    await until(
      async () => JSON.stringify(await person.context.storageState()).includes(player.token),
      false,
    );
    await other.page.goto('/');
    await other.sees(/The server refused the token of author/);
    await person.page.reload();
    await person.sees(/Your token/);
  },
);

story('the custom form builds a spec from the catalog', async (arrive) => {
  const person = await arrive();
  person.tolerated = [/422/];
  await person.page.goto('/new');
  await person.field('Game').selectOption('k_server');
  await person.field('Metric').selectOption('line');
  await person.field('Algorithm').selectOption('uniform_two');
  await person.field('Inside (optional)').fill('-0.5');
  await person.field('Servers').fill('[0, 4');
  await person.press('Start the match');
  await person.sees(/servers is not valid JSON/i);
  await person.field('Servers').fill('[0, 4, 8]');
  await person.press('Start the match');
  await person.type('Pick a name', 'designer');
  await person.sees(/uniform_two/, '.error:visible');

  await person.field('Servers').fill('[0, 4]');
  await person.field('Model').selectOption('diffuse');
  await person.field('Lookahead').selectOption('weak');
  await person.press('Start the match');
  await person.sees(/k-server against Uniform two-server/);
  assert.deepEqual((await api('/v1/matches?player=designer')).items[0].spec, {
    game: { kind: 'k_server', metric: { kind: 'line' }, servers: [0, 4] },
    algorithm: { name: 'uniform_two', outside: 0, inside: -0.5 },
    model: { kind: 'diffuse', epsilon: 0.25 },
    steps: 100,
    lookahead: { kind: 'weak', size: 1 },
  });
});

story('a seed of 64 bits reaches the server, the page and the export whole', async (arrive) => {
  const person = await arrive(await bot());
  const seed = '18446744073709551613';
  const game = '"game": {"kind": "paging", "k": 2}, "algorithm": "random"';
  await person.page.goto('/new');
  await person.field('Spec, as JSON').fill(`{${game}, "seed": ${seed}}`);
  await person.field('Spec, as JSON').blur();
  assert.equal(await person.field('Seed (optional)').inputValue(), seed);
  await person.press('Start the match', 'Page 0', 'Finish the match');
  assert.match(await person.download('Export JSON'), new RegExp(seed));

  // A bot may send it as a number, which the server gives back as one.
  const headers = { authorization: `Bearer ${person.player.token}`, 'content-type': 'application/json' };
  const body = `{"spec": {${game}, "seed": ${seed}}}`;
  const { id, seed_commitment } = await (
    await fetch(`${server.url}/v1/matches`, { method: 'POST', headers, body })
  ).json();
  await person.page.goto(`/matches/${id}`);
  await person.press('Page 0', 'Finish the match', 'Play again');
  await person.page.waitForURL(`**/matches/${id + 1}`);
  assert.equal((await api(`/v1/matches/${id + 1}`)).seed_commitment, seed_commitment);
  await until(() => person.page.locator('pre').textContent(), new RegExp(seed));
});

story("the form holds every algorithm's example without loss", async (arrive) => {
  const person = await arrive();
  await person.page.goto('/new');
  const { games } = await api('/v1/catalog');
  const examples = games.flatMap(({ algorithms }) => algorithms.map(({ example }) => example));
  // Each goes in as text, and comes back as the form writes it after a change.
  const written = await person.field('Spec, as JSON').evaluate(
    (text, specs) =>
      specs.map((spec) => {
        text.value = JSON.stringify(spec);
        text.dispatchEvent(new Event('change'));
        text.value = '';
        text.form.querySelector('input').dispatchEvent(new Event('input', { bubbles: true }));
        return JSON.parse(text.value);
      }),
    examples,
  );
  assert.deepEqual(
    written,
    examples.map((spec) => ({ model: 'adaptive_offline', ...spec })),
  );
});

story('the reference lists every route', async (arrive) => {
  const person = await arrive();
  await person.page.goto('/api');
  const { paths } = JSON.parse(readFileSync('proto/openapi.json'));
  const wanted = Object.entries(paths).flatMap(([path, methods]) => Object.keys(methods).map(() => path));
  await until(
    async () => (await person.page.locator('.method + code').allTextContents()).sort(),
    wanted.sort(),
  );
  await person.page.getByText('Send requests', { exact: true }).click();
  await person.page.getByRole('link', { name: 'Requests', exact: true }).click();
  await person.sees(/The number of the first request/);
});
