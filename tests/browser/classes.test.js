// A student from the slip to a grade, and a teacher through two terms.

import assert from 'node:assert/strict';
import jsQR from 'jsqr';
import { ADMIN, FOR_EVER, PHONE, api, bot, server, story, until } from './harness.js';

async function newTeacher(name) {
  const teacher = await bot(name);
  await api(`/v1/players/${name}`, { token: ADMIN.token, method: 'PATCH', body: { role: 'organiser' } });
  return { ...teacher, role: 'organiser' };
}

async function preview(teacher, text) {
  await teacher
    .field('Roster')
    .setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
}

/** Runs in the page: the pixels of a PNG file. */
async function pixels(element, png) {
  const window = element.ownerDocument.defaultView;
  const image = await window.createImageBitmap(new Blob([new Uint8Array(png)]));
  const canvas = new window.OffscreenCanvas(image.width, image.height).getContext('2d');
  canvas.drawImage(image, 0, 0);
  return [[...canvas.getImageData(0, 0, image.width, image.height).data], image.width, image.height];
}

/** Reads a slip's QR code from a picture of it, as a camera would. */
async function scan(teacher, name) {
  const code = teacher.page.getByRole('listitem', { name, exact: true }).getByRole('img');
  const [data, width, height] = await code.evaluate(pixels, [...(await code.screenshot())]);
  return jsQR(new Uint8ClampedArray(data), width, height).data;
}

/** Plays a tournament's `ski-rental` for so many trips, as a bot would. */
async function ski(token, tournament, trips) {
  const { id } = await api('/v1/matches', { token, body: { tournament, challenge: 'ski-rental' } });
  await api(`/v1/matches/${id}/requests`, { token, body: { step: 1, requests: Array(trips).fill(1) } });
  await api(`/v1/matches/${id}/finish`, { token, body: {} });
}

story('a student on a phone goes from the slip to a graded result', async (arrive) => {
  const teacher = await arrive(await newTeacher('lecturer'), { deviceScaleFactor: 2 });
  const rules = { format: 'gauntlet', challenges: ['beat-lru'], attempts: 2, targets: { 'beat-lru': 2.5 } };
  await teacher.player.post('/v1/tournaments', {
    slug: 'homework',
    name: 'Homework',
    private: true,
    ...rules,
    ...FOR_EVER,
  });
  await teacher.page.goto('/tournaments/homework/manage');
  await preview(teacher, 'Name,Student ID,Email\nÉlève Un,1001,one@example.org\n');
  await teacher.press('Enrol 1 student', 'Show the slips');
  await teacher.checkPage();
  const link = await scan(teacher, 'Élève Un');
  const [, token] = link.split('#token=');

  const student = await arrive(null, PHONE);
  const addresses = [];
  student.page.on('request', (request) =>
    addresses.push(request.url().split('#')[0], request.headers().referer),
  );
  await student.page.goto(link);
  await student.sees(/^Your tournaments\s+Homework/);
  await student.sees(/^Élève Un$/, '#who');
  assert.equal(student.page.url(), `${server.url}/`);
  assert.ok(!addresses.join().includes(token));

  // The way round by the challenge's own page keeps the tournament in view, and practice says what it is.
  await student.follow('Play for points');
  await student.follow('Beat LRU');
  await student.sees(/You are in Homework/, '#contests');
  await student.press('Play for the leaderboard');
  await student.sees(/Show your name to everyone/, 'dialog');
  await student.confirm('Close');
  await student.press('Practise');
  await student.sees(/does not count\. It earns no points in Homework/, '.stakes');
  await student.press('Page 0', 'Finish the match');
  await student.sees(/2 attempts left/, '.outcome');
  await student.press('Play for Homework');
  await student.sees(/^Counts for Homework/, '.stakes');
  await student.type('Pages', '0 1 2 3 0 1');
  // The ratio is 1.5, but the score divides by 10.
  await student.scores('6', '4', '0.6');
  await student.sees(
    /target 2.5, best possible 2.727.*divides by at least 10, and the optimum is only 4/s,
    '.tally',
  );
  await student.page.evaluate('scrollTo(0, 0)');
  const { y, height } = await student.page.locator('.tally').boundingBox();
  assert.ok(y + height <= PHONE.viewport.height, 'the score needs no scrolling');
  assert.equal(await student.button('Undo').count(), 0);
  await student.checkPage();

  // Leaving and coming back spends no attempt, and finishing early is asked about.
  await student.follow(/^You are in Homework/);
  await student.sees(/1 more attempt left/);
  await student.press('Resume');
  await student.scores('6', '4', '0.6');
  await student.press('Finish the match');
  await student.sees(/its score is 0.6 now. It has 54 steps left/, 'dialog');
  await student.confirm('Close');
  await student.field('Times').fill('6');
  await student.type('Pages', '2 3 0 1');
  await student.scores('30', '12', '2.5');
  await student.sees(/You have reached the target/, '.tally');
  await student.press('Finish the match', 'Finish it');
  await student.follow('Your points');
  await student.sees(/Points\s+100.0\s+of 100, so far.*1 attempt left/s);

  await teacher.page.reload();
  await teacher.press('End now', 'End it');
  await teacher.sees(/finished/, '.heading');
  await student.page.goto('/');
  await student.follow('Your result');
  await student.sees(/Points\s+100.0\s+of 100, final\s+Rank\s+1/);
  assert.match(await teacher.download('Grades as CSV'), /Élève Un.*1001.*one@example.org/);
});

story('a teacher runs two terms on one server', async (arrive) => {
  const teacher = await arrive(await newTeacher('teacher'), { deviceScaleFactor: 2, timezoneId: 'UTC' });
  const stranger = await arrive();
  stranger.tolerated = [/40[14]/];
  const row = (name) => teacher.page.getByRole('table', { name: 'Entrants' }).getByRole('row', { name });
  async function createTerm(name, ...ticked) {
    await teacher.page.goto('/new/tournament');
    await teacher.field('Name').fill(name);
    for (const label of ticked) await teacher.field(label).check();
    await teacher.field('Target for Rent or buy').fill('1.9');
    await teacher.press('Create the tournament');
    await teacher.sees(new RegExp(`Manage ${name}\\s+private`), '.heading');
  }
  /** The tokens in the file that enrolling saves, by student id. */
  async function enrol(button) {
    const lines = (await teacher.download(button)).trim().split('\r\n').slice(1);
    return Object.fromEntries(
      lines.map((line) => JSON.parse(`[${line}]`)).map(([, token, id]) => [id, token]),
    );
  }
  async function grades(term) {
    await teacher.page.goto(`/tournaments/${term}`);
    await teacher.page.getByRole('table', { name: 'Standings' }).waitFor();
    return (await teacher.rows('Standings')).map((cells) => `${cells[1]} ${cells.at(-1)}`);
  }

  // The first term starts as a draft, with a course system's roster that has two students of one name.
  await createTerm('Autumn', 'Rent or buy', 'Beat LRU', 'Keep it as a draft, which only I see');
  const header = 'Student,ID,SIS User ID,SIS Login ID,Section\n    Points Possible,,,,\n';
  await preview(teacher, `${header}"Un, Élève",1,A1,a1,X\n"Two, Pupil",2,A2,a2,X\n"Two, Pupil",3,A3,a3,X\n`);
  await teacher.sees(/Points Possible/, '[aria-label="Rows that are not students"].preview');
  const names = (await teacher.rows('Who would be enrolled')).map(([, student]) =>
    student.replace(/A\d$/, ''),
  );
  assert.equal(new Set(names).size, 3);
  assert.deepEqual((await api('/v1/players?search=pupil', { token: ADMIN.token })).items, []);
  const tokens = await enrol('Enrol 3 students');
  await teacher.press('Publish');
  await teacher.sees(/running/, '.heading');
  await ski(tokens.A1, 'autumn', 10);
  await ski(tokens.A2, 'autumn', 1);
  await stranger.page.goto('/tournaments/autumn');
  await stranger.sees(/Not found/);

  // A slip is lost.
  await teacher.page.goto('/players');
  await teacher.field('Search').fill('A1');
  await until(async () => (await teacher.rows('Players')).length, 1);
  await teacher.press('New slip', 'Make it');
  const link = await scan(teacher, names[0]);
  await stranger.page.goto(`/account#token=${tokens.A1}`);
  await stranger.sees(/This link no longer works/);
  await stranger.page.goto(link);
  await stranger.sees(/^Your tournaments\s+Autumn/);

  // A challenge is dropped, and one student plays after the end.
  await teacher.page.goto('/tournaments/autumn/manage');
  await teacher.field('Beat LRU').uncheck();
  await teacher.press('Save the changes');
  await teacher.follow('Manage');
  await teacher.button('Extend', row('A3')).click();
  await teacher.field('New deadline').fill('2999-01-01T00:00');
  await teacher.type('Reason (optional)', 'was ill');
  await teacher.sees(/until Jan 1, 2999.*was ill/s);
  await teacher.press('End now', 'End it');
  await teacher.sees(/ends_at.*ends_at/s, '[aria-label="Audit log"]');
  await stranger.page.goto('/tournaments/autumn');
  await stranger.sees(/Your time is up/);
  await ski(tokens.A3, 'autumn', 11);
  await teacher.button('Extend', row('A3')).click();
  await teacher.field('New deadline').fill('');
  await teacher.confirm('Extend');
  await teacher.press('Archive');
  await teacher.sees(/archived/, '.heading');
  assert.deepEqual(await grades('autumn'), [`${names[0]} 100.0`, `${names[2]} 100.0`, `${names[1]} 52.6`]);

  // In the second term one student is back, and a new one has a name from the first.
  await createTerm('Spring', 'Rent or buy');
  await preview(teacher, `${header}"Two, Pupil",3,A3,a3,X\n"Un, Élève",4,B4,b4,X\n`);
  await teacher.sees(/keeps its link/);
  const spring = await enrol('Enrol 2 students');
  await ski(tokens.A3, 'spring', 1);
  await ski(spring.B4, 'spring', 10);
  await teacher.page.goto('/players');
  await teacher.field('Search').fill('ELEVE');
  await teacher.button('Edit', teacher.page.getByRole('row', { name: 'B4' })).click();
  await teacher.field('Name').fill('Pupil Four');
  await teacher.confirm('Save');

  // A student of the first term asks to be forgotten, which moves nobody's grade.
  await teacher.button('Edit', teacher.page.getByRole('row', { name: 'A1' })).click();
  await teacher.confirm('Erase');
  await teacher.sees(/This cannot be undone/, 'dialog[aria-label="Erase?"]');
  await teacher.confirm('Erase');
  await until(() => teacher.page.getByRole('dialog').count(), 0);
  assert.deepEqual(await grades('spring'), ['Pupil Four 100.0', `${names[2]} 52.6`]);
  const [erased, ...others] = await grades('autumn');
  assert.match(erased, /^erased-\d+ 100.0$/);
  assert.deepEqual(others, [`${names[2]} 100.0`, `${names[1]} 52.6`]);

  await teacher.follow('Manage');
  await teacher.press('Delete');
  await teacher.confirm('Delete');
  await teacher.follow('Show archived tournaments too');
  await until(async () => (await teacher.rows('Tournaments')).map(([name]) => name), ['Spring']);
});

story('a workbook is previewed, and read again by another column', async (arrive) => {
  const teacher = await arrive(ADMIN);
  await teacher.page.goto('/players');
  await teacher.field('Roster').setInputFiles('tests/inputs/class.xlsx');
  await teacher.sees(/Nothing is made yet.*Enrol \d+ students/s);
  await teacher.page.getByText('If it is read wrongly').click();
  await teacher.field('Column').fill('1');
  assert.equal(await teacher.button(/^Enrol/).count(), 0);
  await teacher.press('Preview again');
  await teacher.sees(/The names come from column 1/);
});

story("a link does not silently replace the browser's player", async (arrive) => {
  const [person, other] = [await arrive(await bot('owner')), await bot('sender')];
  await person.page.goto(`/account#token=${other.token}`);
  await person.sees(/This browser is signed in as owner/, 'dialog');
  await person.confirm('Close');
  await person.sees(/^owner$/, 'h1');
});

story('a player renames and erases their own account, and an administrator prunes', async (arrive) => {
  const person = await arrive(await bot('first-name'));
  const match = await person.play({ game: { kind: 'paging', k: 2 }, algorithm: 'lru', steps: 1 });
  await person.press('Page 0');
  await person.sees(/The match ended/);
  await person.page.goto('/account');
  await person.type('Name', 'second-name');
  await person.sees(/^second-name$/, 'h1');
  await person.press('Erase my account');
  await person.confirm('Erase my account');
  await person.sees(/^Sign in$/, '#who');
  assert.match((await api(`/v1/matches/${match.id}`)).player, /^erased-/);

  const administrator = await arrive(ADMIN);
  await administrator.page.goto('/account');
  await administrator.press('Prune');
  await administrator.sees(/No unranked match is that old/);
  await administrator.field('Ended before').fill('2999-01-01T00:00');
  await administrator.press('Prune', 'Delete');
  await administrator.sees(/Deleted \d+ unranked match/);
  assert.equal((await fetch(`${server.url}/v1/matches/${match.id}`)).status, 404);
});
