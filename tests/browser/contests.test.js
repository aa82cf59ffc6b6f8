// Challenges, leaderboards and tournaments, for players and for organisers.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ADMIN, api, bot, story, until } from './harness.js';

const rows = (person, table) => () =>
  person.page
    .getByRole('table', { name: table })
    .locator('tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));

/** Plays so many trips of a ski-rental challenge. */
async function ski(player, body, trips) {
  const match = await player.post('/v1/matches', body);
  await player.send(match, 1, Array(trips).fill(1));
  await player.post(`/v1/matches/${match.id}/finish`);
}

story(
  'an organiser creates a challenge, which shows its best possible score and a leaderboard',
  async (arrive) => {
    const organiser = await arrive(ADMIN);
    await organiser.page.goto('/new/challenge');
    await organiser.field('Game').selectOption('ski_rental');
    await organiser.field('Buy cost').fill('4');
    await organiser.field('Name').fill('Four trips');
    await organiser.field('Least optimum').fill('2');
    await organiser.press('Create the challenge');
    // It rents three times and buys for 4, against an optimum of 4.
    await organiser.sees(/Best possible\s+1.75/);
    await organiser.sees(/Nobody has a score yet/);

    await ski(await bot('hasty'), { challenge: 'four-trips' }, 1);
    const person = await arrive(await bot('patient'));
    await person.page.goto('/challenges');
    await person.button('Play', person.page.getByRole('article', { name: 'Four trips' })).click();
    await person.press('One more trip');
    await person.sees(/Score\s+0.5.*Best possible\s+1.75/s);
    await person.press('One more trip', 'One more trip', 'One more trip', 'End the season');
    await person.page.getByRole('link', { name: 'Leaderboard' }).click();
    const board = async () => (await rows(person, 'Leaderboard')()).map((row) => row.slice(0, 3));
    await until(board, [
      ['1', 'patient', 'perfect 1.75'],
      ['2', 'hasty', '0.5'],
    ]);
    const [saved] = await Promise.all([person.page.waitForEvent('download'), person.press('CSV')]);
    assert.match(readFileSync(await saved.path(), 'utf8'), /1,patient,.*1.75/);
  },
);

story('an organiser creates and runs a tournament, and a player joins it', async (arrive) => {
  const organiser = await arrive(ADMIN, { timezoneId: 'Asia/Tokyo' });
  await organiser.page.goto('/tournaments');
  await organiser.page.getByRole('link', { name: 'New tournament' }).click();
  await organiser.field('Name').fill('Winter Cup');
  await organiser.field('Starts').fill('2998-01-01T09:00');
  await organiser.field('Ends').fill('2999-01-01T09:00');
  await organiser.field('Rent or buy').check();
  await organiser.press('Create the tournament');
  await organiser.sees(/Winter Cup.*scheduled.*Nobody has entered yet/s);
  assert.equal((await api('/v1/tournaments/winter-cup')).starts_at, '2998-01-01T00:00:00Z');

  await organiser.page.getByRole('link', { name: 'Manage' }).click();
  const buffer = Buffer.from('\ufeffName;Seat\r\npupil-a;1\r\npupil-b;2\r\n', 'utf16le');
  await organiser.field('Roster').setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer });
  await organiser.press('Enrol');
  await organiser.sees(/pupil-a.*pupil-b/s, 'pre');
  await organiser.press('Start now');
  await organiser.sees(/running/, '.heading');

  const [person, rival] = [await arrive(await bot('visitor')), await bot('rival')];
  await person.page.goto('/tournaments/winter-cup');
  await person.press('Join the tournament', 'Play Rent or buy', 'One more trip', 'End the season');
  await person.page.getByRole('link', { name: 'Standings' }).click();
  const leaders = async () =>
    (await rows(person, 'Standings')()).slice(0, 2).map((row) => `${row[1]} ${row.at(-1)}`);
  await until(async () => (await leaders())[0], 'visitor 100.0');
  // The standings follow by themselves. A score of 1 is 52.6% of 1.9.
  await rival.post('/v1/tournaments/winter-cup/entries');
  await ski(rival, { tournament: 'winter-cup', challenge: 'ski-rental' }, 10);
  await until(leaders, ['rival 100.0', 'visitor 52.6']);

  // While it runs, a rival's requests are not there to copy.
  const [secret] = (await api('/v1/matches?player=rival')).items;
  await person.page.goto(`/matches/${secret.id}`);
  await person.sees(/moves are hidden while a tournament/);
  await person.page.goto('/tournaments/winter-cup');

  await organiser.page.reload();
  await organiser.button('Void', organiser.page.getByRole('row', { name: 'rival' })).click();
  await organiser.type('Reason (optional)', 'played for a friend');
  await organiser.sees(/void match.*played for a friend/s);
  await until(async () => (await leaders())[0], 'visitor 100.0');
  await organiser.button('Disqualify', organiser.page.getByRole('row', { name: 'pupil-b' })).click();
  await organiser.type('Reason (optional)', '');
  await organiser.button('Reinstate').waitFor();

  await organiser.field('Name').fill('Spring Cup');
  await organiser.press('Save the changes');
  await organiser.sees(/^Spring Cup$/, 'h1');
  await organiser.page.getByRole('link', { name: 'Manage' }).click();
  await organiser.press('End now', 'End it');
  await organiser.sees(/finished/, '.heading');
  await person.page.goto(`/matches/${secret.id}`);
  await person.sees(/bought the skis and paid 10/);
});

story('a frozen scoreboard says so, and hides a match from all but its player', async (arrive) => {
  const times = {
    starts_at: '2000-01-01T00:00:00Z',
    freeze_at: '2000-01-02T00:00:00Z',
    ends_at: '2999-01-01T00:00:00Z',
  };
  const body = { slug: 'frozen', name: 'Frozen', format: 'gauntlet', challenges: ['beat-lru'], ...times };
  await api('/v1/tournaments', { token: ADMIN.token, body });
  const [person, stranger] = [await arrive(await bot()), await arrive()];
  await person.page.goto('/tournaments/frozen');
  await person.press('Join the tournament');
  await person.sees(/The scoreboard is frozen/);
  await person.press('Play Beat LRU', 'Page 0');
  await person.scores('1', '1', '1');
  await stranger.page.goto(person.page.url());
  await stranger.sees(/this match is hidden until its tournament is over/);
  await person.press('Page 1', 'Finish the match');
  await stranger.sees(/The match is over\./);
  await stranger.scores('hidden', 'hidden', 'hidden');
});

story('a round robin has clocks and seats', async (arrive) => {
  const organiser = await arrive(ADMIN);
  await organiser.page.goto('/new/tournament');
  await organiser.field('Name').fill('Duels');
  await organiser.field('Format').selectOption('round_robin');
  await organiser.field('Seconds on each clock').fill('90');
  await organiser.field('Beat LRU').check();
  await organiser.press('Create the tournament');
  await organiser.sees(/90 s, and 0.1 s more a move/);
  await organiser.field('Your seat').selectOption('algorithm');
  await organiser.press('Join the tournament');
  await organiser.sees(/You are entered as an algorithm/);
});

story('an administrator names an organiser and closes registration', async (arrive) => {
  const [administrator, teacher, stranger] = [
    await arrive(ADMIN),
    await arrive(await bot('teacher')),
    await arrive(),
  ];
  await teacher.page.goto('/new/tournament');
  await teacher.sees(/This is for organisers/);
  await administrator.page.goto('/account');
  await administrator.field('Change').selectOption('organiser');
  await administrator.type('Player', 'teacher');
  await administrator.sees(/teacher has the role organiser/);
  await teacher.page.getByRole('link', { name: 'Your account' }).click();
  await teacher.sees(/New tournament/);

  await administrator.press('Close registration');
  await administrator.sees(/Only organisers make accounts/);
  await stranger.page.goto('/');
  await stranger.sees(/Registration is closed here/);
  await administrator.press('Open registration');
  await administrator.sees(/Anyone may register/);
});
