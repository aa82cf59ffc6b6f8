// What holds on every page: users' text stays text, it fits a phone, and axe-core finds no fault.

import assert from 'node:assert/strict';
import { ADMIN, FOR_EVER, api, bot, story } from './harness.js';

const MARKUP = '<img src=x onerror=alert(1)>"&amp;';
const NARROW = { viewport: { width: 340, height: 640 } };

/** Checks the page in the light theme, and its colours in the dark one. */
async function checkBothThemes(person) {
  await person.checkPage();
  await person.page.emulateMedia({ colorScheme: 'dark' });
  await person.checkPage(['color-contrast']);
  await person.page.emulateMedia({ colorScheme: 'light' });
}

story('every page keeps markup as text, fits a phone and passes axe-core', async (arrive) => {
  const player = await bot(MARKUP);
  const words = { slug: 'marked-up', name: MARKUP, description: MARKUP };
  const spec = { game: { kind: 'paging', k: 2 }, algorithm: 'lru', steps: 3 };
  await api('/v1/challenges', { token: ADMIN.token, body: { ...words, spec, track: 'open' } });
  const body = { ...words, ...FOR_EVER, format: 'gauntlet', challenges: [words.slug] };
  await api('/v1/tournaments', { token: ADMIN.token, body });
  await api('/v1/tournaments/marked-up/entries', { token: ADMIN.token, body: {} });
  await player.post('/v1/tournaments/marked-up/entries');
  await player.send(await player.post('/v1/matches', { challenge: words.slug }), 1, [0, 1, 2]);
  const match = await player.post('/v1/matches', { challenge: words.slug, tournament: words.slug });

  const person = await arrive(ADMIN, NARROW);
  const named = [
    '/',
    '/matches',
    `/matches/${match.id}`,
    '/players',
    `/players/${encodeURIComponent(MARKUP)}`,
  ];
  named.push('/challenges', '/challenges/marked-up', '/new/tournament');
  named.push('/tournaments', '/tournaments/marked-up', '/tournaments/marked-up/manage');
  for (const path of [...named, '/course', '/course/ratio', '/new', '/new/challenge', '/account', '/api']) {
    await person.page.goto(path);
    await checkBothThemes(person);
    if (named.includes(path))
      assert.ok((await person.page.locator('main').textContent()).includes(MARKUP), path);
    assert.equal(await person.page.locator('main img, #contests img').count(), 0, path);
  }

  const stranger = await arrive(null, NARROW);
  for (const path of ['/', '/account']) {
    await stranger.page.goto(path);
    await stranger.checkPage();
  }
});

story('every board passes axe-core, in play and in replay', async (arrive) => {
  const person = await arrive(await bot(), NARROW);
  const { games } = await api('/v1/catalog');
  const specs = games.map(({ example }) => example);
  const game = {
    kind: 'paging',
    k: 2,
    access_graph: [
      [0, 1],
      [1, 2],
    ],
  };
  for (const spec of [...specs, { game, algorithm: 'lru' }]) {
    await person.play(spec);
    await person.page.locator('[data-digit="1"]').click();
    await person.sees(/The algorithm .* paid/, '.story');
    await person.checkPage();
  }
  await person.press('Finish the match');
  await person.page.locator('.side.optimum').waitFor();
  await checkBothThemes(person);
});

story('a card ends with a whole sentence, and keeps a formula on one line', async (arrive) => {
  const description = `Its ratio is at most 2 - 1/10. ${'Much more can be said. '.repeat(20)}`;
  const spec = { game: { kind: 'ski_rental', buy_cost: 10 }, algorithm: 'break_even', steps: 30 };
  await api('/v1/challenges', {
    token: ADMIN.token,
    body: { slug: 'wordy', name: 'Wordy', description, spec },
  });
  const person = await arrive(null, NARROW);
  await person.page.goto('/challenges');
  await person.sees(/^Its ratio.{100,220}said\.$/, '[aria-label=Wordy] h3 + p');
  await person.sees(/^2 - 1\/10\.$/, '[aria-label=Wordy] .formula');
});
