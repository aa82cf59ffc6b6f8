// Challenges, leaderboards and tournaments, for players and for organisers.

import assert from 'node:assert/strict';
import { ADMIN, api, bot, server, story, until } from './harness.js';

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
    await organiser.sees(/For the organiser: .*Nobody has a score yet.*built-in\s+perfect 1.75/s);

    await ski(await bot('hasty'), { challenge: 'four-trips' }, 1);
    const person = await arrive(await bot('patient'));
    await person.page.goto('/challenges');
    await person.button('Play', person.page.getByRole('article', { name: 'Four trips' })).click();
    await person.press('One more trip');
    await person.sees(/Counts for the leaderboard.*Score\s+0.5\s+best possible 1.75/s);
    await person.press('One more trip', 'One more trip', 'One more trip', 'End the season', 'Finish it');
    await person.sees(/A perfect game/);
    await person.follow('Leaderboard');
    const board = async () =>
      (await person.rows('Leaderboard')).filter(([rank]) => rank).map((row) => row.slice(0, 3));
    await until(board, [
      ['1', 'patient', 'perfect 1.75'],
      ['2', 'hasty', '0.5'],
    ]);
    assert.match(await person.download('CSV'), /1,patient,.*1.75/);
  },
);

story(
  'an open challenge shows its record among the built-ins, and hides its moves until it is beaten',
  async (arrive) => {
    const spec = { game: { kind: 'ski_rental', buy_cost: 4 }, algorithm: 'break_even', steps: 9 };
    await api('/v1/challenges', {
      token: ADMIN.token,
      body: { slug: 'record', name: 'Record', track: 'open', spec, min_offline: 2 },
    });
    await ski(await bot('early'), { challenge: 'record' }, 1);
    await ski(await bot('later'), { challenge: 'record' }, 2);
    const stranger = await arrive();
    await stranger.page.goto('/challenges/record');
    await until(
      async () => (await stranger.rows('Records')).map((row) => row.slice(0, 2)),
      [
        ['later', '1'],
        ['early', '0.5'],
      ],
    );
    const players = (await stranger.rows('Leaderboard')).map(([, player]) => player);
    assert.match(players[0], /built-in$/);
    assert.deepEqual(players.slice(-2), ['later', 'early']);
    await stranger.follow('1');
    await stranger.sees(/The moves are hidden while they may hold the record/);
    await stranger.page.goBack();
    await stranger.follow('0.5');
    await stranger.sees(/The algorithm rented/);
  },
);

story(
  'an organiser drafts an algorithm challenge, practises it, publishes, archives and deletes it',
  async (arrive) => {
    const organiser = await arrive(ADMIN);
    await organiser.page.goto('/new/challenge');
    await organiser.field('Name').fill('Be the cache');
    await organiser.field('Steps').fill('4');
    await organiser.field('Least optimum').fill('1');
    await organiser.field('Track').selectOption('algorithm');
    await organiser.field('Requests come from').selectOption('cyclic');
    await organiser.field('Keep it as a draft, which only I see').check();
    await organiser.press('Create the challenge');
    await organiser.sees(/draft.*LRU built-in.*Lower is better/s);
    await organiser.press('Practise', ...Array(3).fill('Use an empty slot'), 'Evict page 0');
    await organiser.sees(/Practice: it does not count.*It scores 1\./s);
    await organiser.follow('Leaderboard');
    await organiser.press('Publish', 'Archive');
    await organiser.sees(/archived/, '.heading');
    await organiser.follow('Challenges');
    await organiser.sees(/^(?!.*Be the cache).*Archived challenges/s);
    await organiser.follow('Archived challenges');
    await organiser.follow('Be the cache');
    await organiser.press('Delete');
    await organiser.confirm('Delete');
    await organiser.sees(/^Challenges$/, 'h1');
    assert.equal((await fetch(`${server.url}/v1/challenges/be-the-cache`)).status, 404);
  },
);

story('every shipped challenge for bots has a board to practise on', async (arrive) => {
  const person = await arrive(await bot());
  const challenges = (await api('/v1/challenges')).items.filter(
    ({ track, organiser }) => track !== 'learn' && !organiser,
  );
  assert.deepEqual(new Set(challenges.map(({ track }) => track)), new Set(['open', 'algorithm']));
  for (const { slug, seat } of challenges) {
    const { id } = await person.player.post('/v1/matches', { challenge: slug, practice: true });
    await person.page.goto(`/matches/${id}`);
    await person.sees(seat === 'algorithm' ? /is requested/ : /Finish the match/);
    await person.player.post(`/v1/matches/${id}/finish`);
  }
});

story('an organiser creates and runs a tournament, and a player joins it', async (arrive) => {
  const organiser = await arrive(ADMIN, { timezoneId: 'Asia/Tokyo' });
  await organiser.page.goto('/tournaments');
  await organiser.page.getByRole('link', { name: 'New tournament' }).click();
  await organiser.field('Name').fill('Winter Cup');
  await organiser.field('Starts').fill('2998-01-01T09:00');
  await organiser.field('Ends').fill('2999-01-01T09:00');
  await organiser.field('Rent or buy').check();
  await organiser.field('Who sees it').selectOption('open');
  await organiser.press('Create the tournament');
  await organiser.sees(/Winter Cup.*scheduled.*Nobody has entered yet/s);
  assert.equal((await api('/v1/tournaments/winter-cup')).starts_at, '2998-01-01T00:00:00Z');

  const buffer = Buffer.from('\ufeffName;Seat\r\npupil-a;1\r\npupil-b;2\r\n', 'utf16le');
  await organiser.field('Roster').setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer });
  await organiser.sees(/pupil-a.*pupil-b.*anyone will see these names/s);
  assert.match(await organiser.download('Enrol 2 students'), /pupil-a.*pupil-b/s);
  await organiser.press('Start now');
  await organiser.sees(/running/, '.heading');

  const [person, rival] = [await arrive(await bot('visitor')), await bot('rival')];
  await person.page.goto('/tournaments/winter-cup');
  await person.press('Join the tournament', 'Play', 'One more trip', 'End the season', 'Finish it');
  await person.follow('Your points');
  const leaders = async () =>
    (await person.rows('Standings')).slice(0, 2).map((row) => `${row[1]} ${row.at(-1)}`);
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
  await person.press('Play', 'Page 0');
  await person.scores('1', '1', '0.1');
  await stranger.page.goto(person.page.url());
  await stranger.sees(/this match is hidden until its tournament is over/);
  await person.press('Page 1', 'Finish the match', 'Finish it');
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
  await organiser.field('Who sees it').selectOption('open');
  await organiser.press('Create the tournament');
  await organiser.follow('Standings');
  await organiser.sees(/90 s, and 0.1 s more a move; at most 10 s for one move/);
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
  await administrator.page.goto('/players');
  await administrator.button('Edit', administrator.page.getByRole('row', { name: 'teacher' })).click();
  await administrator.field('Role').selectOption('organiser');
  await administrator.confirm('Save');
  await administrator.sees(/teacher organiser/);
  await teacher.page.getByRole('link', { name: 'Your account' }).click();
  await teacher.sees(/New tournament/);

  await administrator.page.goto('/account');
  await administrator.press('Close registration');
  await administrator.sees(/Only organisers make accounts/);
  await stranger.page.goto('/');
  await stranger.sees(/Registration is closed here/);
  await administrator.press('Open registration');
  await administrator.sees(/Anyone may register/);
});
