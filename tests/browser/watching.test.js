// Spectating, replays, and connections that fail.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { api, bot, server, story, until } from './harness.js';

const LRU = { game: { kind: 'paging', k: 3 }, algorithm: 'lru' };
const OFFLINE = [/net::ERR_/, /WebSocket connection/];

/** Requests that go round four pages. */
const round = (count) => Array.from({ length: count }, (_, at) => at % 4);

story('a stranger finds a bot on the home page and watches it live', async (arrive) => {
  const [player, stranger] = [await bot('watched'), await arrive()];
  const match = await player.create(LRU);
  await player.send(match, 1, [0, 1]);
  await stranger.page.goto('/');
  await stranger.page
    .getByRole('row', { name: 'watched' })
    .getByRole('link', { name: 'Paging against LRU' })
    .click();
  await stranger.scores('2', '2', '1');
  assert.equal(await stranger.button('Page 3').count(), 0);
  await player.send(match, 3, [2, 3, 0]);
  await stranger.scores('5', '4', '1.25');
  await stranger.holds('algorithm', 3, 0, 2);

  // Looking back is not disturbed by new steps.
  await stranger.press('Previous step');
  await player.send(match, 6, [1]);
  await stranger.sees(/of 6/, '.scrubber');
  await stranger.scores('4', '4', '1');
  await player.post(`/v1/matches/${match.id}/finish`);
  await stranger.sees(/The match ended after 6 steps/);
});

story('a replay scrubs, links to a step, and sets the optimum beside the algorithm', async (arrive) => {
  const [player, viewer] = [await bot(), await arrive()];
  const match = await player.create({ ...LRU, steps: 9 });
  await player.send(match, 1, round(9));
  await viewer.page.goto(`/matches/${match.id}?step=4`);
  await viewer.holds('algorithm', 3, 1, 2);
  await viewer.holds('optimum', 0, 1, 3);
  await viewer.press('Next costly step');
  await viewer.sees(/Had page 0 cached and paid 0/, '.side.optimum');
  await viewer.scores('5', '4', '1.25');

  await viewer.field('Replay position').fill('7');
  await viewer.scores('7', '5', '1.4');
  await viewer.page.waitForURL(/step=7$/);
  await viewer.page.reload();
  await viewer.scores('7', '5', '1.4');
  await viewer.page.keyboard.press('ArrowLeft');
  await viewer.scores('6', '4', '1.5');
  await viewer.press('First step');
  await viewer.scores('0', '0', '–');
  await viewer.field('Speed').selectOption('20');
  await viewer.press('Play');
  await viewer.scores('9', '5', '1.8');

  assert.equal(JSON.parse(await viewer.download('Export JSON')).steps.length, 9);
});

story('any step of a long replay is right, and the page stays small', async (arrive) => {
  const [player, viewer] = [await bot(), await arrive()];
  const match = await player.create({ ...LRU, steps: 100_000 });
  for (let step = 1; step < 100_000; step += 10_000) await player.send(match, step, round(10_000));
  await viewer.page.goto(`/matches/${match.id}`);
  await viewer.sees(/of 100,000/, '.scrubber');
  // Steps around a checkpoint, forwards and back.
  for (const step of [99_999, 256, 257, 70_001, 4]) {
    await viewer.type('Go to step', String(step));
    // Step t loads page (t - 1) mod 4 into slot (t - 1) mod 3; the optimum misses one step in three.
    const slots = [];
    for (const time of [step - 3, step - 2, step - 1]) slots[time % 3] = time % 4;
    await viewer.holds('algorithm', ...slots);
    const offline = 3 + Math.floor((step - 1) / 3);
    await viewer.scores(...[step, offline, step / offline].map((value) => value.toLocaleString('en')));
  }
  const line = await viewer.page.locator('.chart polyline').getAttribute('points');
  assert.ok(line.split(' ').length < 1000);
  assert.ok((await viewer.page.locator('main *').count()) < 500);
});

story('moves made while the server is down are played once when it is back', async (arrive) => {
  const [person, spectator] = [await arrive(await bot()), await arrive()];
  person.tolerated = spectator.tolerated = OFFLINE;
  const match = await person.play(LRU);
  await spectator.page.goto(`/matches/${match.id}`);
  await person.type('Pages', '0 1 2');
  await person.scores('3', '3', '1');
  await spectator.scores('3', '3', '1');

  await server.kill();
  try {
    await person.press('Page 3', 'Page 4');
    await person.sees(/Reconnecting… Your moves are kept/);
    await spectator.sees(/Reconnecting/);
  } finally {
    await server.start();
  }
  await person.scores('5', '5', '1');
  await spectator.holds('algorithm', 3, 4, 2);
  await until(() => person.page.locator('.floating').textContent(), '');
  assert.equal((await api(`/v1/matches/${match.id}`)).step, 5);
});

story('a move whose answer is lost is not doubled, and one never sent outlives a reload', async (arrive) => {
  const person = await arrive(await bot());
  person.tolerated = OFFLINE;
  const match = await person.play(LRU);
  await person.page.route('**/requests', (route) =>
    route
      .fetch()
      .then(() => route.abort())
      .catch(() => 'the page has been left'),
  );
  await person.press('Page 0', 'Page 1');
  await person.holds('algorithm', 0);
  await person.sees(/Your moves are kept/);
  await person.page.goto('/api');
  await person.page.unrouteAll({ behavior: 'ignoreErrors' });
  await person.page.goto('/');
  await person.page
    .getByRole('table', { name: 'Your unfinished matches' })
    .getByRole('link', { name: 'Paging' })
    .click();
  await person.holds('algorithm', 0, 1);
  assert.equal((await api(`/v1/matches/${match.id}`)).step, 2);
});

story('a match whose creation is answered too late is made once', async (arrive) => {
  const person = await arrive(await bot());
  person.tolerated = OFFLINE;
  await person.page.goto('/new');
  await person.page.route('**/v1/matches', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await person.press('Start the match', 'Page 0');
  assert.equal((await api(`/v1/matches?player=${person.player.name}`)).items.length, 1);
});

story('when the database goes back, the page shows what is stored and play goes on', async (arrive) => {
  const person = await arrive(await bot());
  person.tolerated = OFFLINE;
  await person.play(LRU);
  const backup = `${server.folder}-backup`;
  async function restart(from, to) {
    await server.kill();
    rmSync(to, { recursive: true, force: true });
    cpSync(from, to, { recursive: true });
    await server.start();
  }
  await person.type('Pages', '0 1');
  await person.scores('2', '2', '1');
  await restart(server.folder, backup);
  await person.type('Pages', '2 3');
  await person.scores('4', '4', '1');
  await restart(backup, server.folder);
  rmSync(backup, { recursive: true });
  await person.sees(/The server has lost the latest steps/);
  await person.press('Page 5');
  await person.holds('algorithm', 0, 1, 5);
});

story('a match that the server cannot replay can be ended, and breaks no list', async (arrive) => {
  const person = await arrive(await bot());
  person.tolerated = [...OFFLINE, /50\d|409/];
  const [blank, altered] = [await person.player.create(LRU), await person.player.create(LRU)];
  await person.player.send(altered, 1, [0, 1, 2, 0]);
  await server.kill();
  const damage = `UPDATE matches SET spec = '{}' WHERE id = ${blank.id};
    UPDATE matches SET spec = REPLACE(spec, '"k":3', '"k":2') WHERE id = ${altered.id};`;
  const script = 'import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.argv[2])';
  execFileSync('python3', ['-c', script, `${server.folder}/test.db`, damage]);
  await server.start();
  await person.page.goto(`/matches/${altered.id}`);
  await person.press('Finish the match');
  await person.sees(/The server could not replay what is stored of this match/);
  await person.follow('Matches');
  await person.follow('A damaged match');
  await person.sees(/is damaged, so it cannot be shown/);
});
