// A real server and a real browser for the tests of one file.
//
// NEMESIS_BIN names the binary and CHROMIUM the browser. With NEMESIS_WEB=web, scripts and styles come
// from that folder and not from the binary, which saves a build while working on it.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { after, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

export const ADMIN = { name: 'admin', role: 'administrator', token: 'an-administrators-token-for-tests' };

export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
export const FOR_EVER = { starts_at: '2000-01-01T00:00:00Z', ends_at: '2999-01-01T00:00:00Z' };

/** Only a failure waits this long. */
const TIMEOUT_MS = Number(process.env.NEMESIS_TEST_TIMEOUT_MS ?? 60_000);

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return (
    process.env.CHROMIUM ?? paths.find(existsSync) ?? assert.fail('put chromium on PATH, or set CHROMIUM')
  );
}

class Server {
  folder = mkdtempSync(join(tmpdir(), 'nemesis-browser-'));

  /** A second start takes the first one's port and database. */
  async start() {
    const listen = this.url ? new URL(this.url).host : '127.0.0.1:0';
    const database = `sqlite://${join(this.folder, 'test.db')}`;
    this.process = spawn(
      process.env.NEMESIS_BIN ?? 'target/debug/nemesis',
      ['serve', '--listen', listen, '--database-url', database],
      {
        env: { ...process.env, NEMESIS_ADMIN_TOKEN: ADMIN.token, RUST_LOG: 'error' },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    await once(this.process, 'spawn');
    for await (const line of createInterface(this.process.stdout))
      return (this.url = line.match(/http:\S+/)[0]);
    assert.fail('the server did not start');
  }

  async kill() {
    if (this.process.kill('SIGKILL')) await once(this.process, 'exit');
  }
}

export const server = new Server();
await server.start();
const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu'] });
after(async () => {
  await browser.close();
  await server.kill();
  rmSync(server.folder, { recursive: true });
});

/** Calls the API as a bot would. */
export async function api(path, { token, body, method = body ? 'POST' : 'GET' } = {}) {
  const headers = {
    'content-type': 'application/json',
    connection: 'close',
    ...(token && { authorization: `Bearer ${token}` }),
  };
  const response = await fetch(server.url + path, { method, headers, body: JSON.stringify(body) });
  const answer = JSON.parse((await response.text()) || 'null');
  assert.ok(response.ok, `${method} ${path}: ${answer.detail}`);
  return answer;
}

let players = 0;

export async function bot(name = `player-${++players}`) {
  const player = await api('/v1/players', { body: { name } });
  const post = (path, body = {}) => api(path, { token: player.token, body });
  return {
    ...player,
    post,
    create: (spec) => post('/v1/matches', { spec }),
    send: (match, step, requests) => post(`/v1/matches/${match.id}/requests`, { step, requests }),
  };
}

/** Waits until `read` gives `wanted`: an equal value, or text that a pattern matches. */
export async function until(read, wanted) {
  const check = wanted instanceof RegExp ? assert.match : assert.deepEqual;
  for (const deadline = Date.now() + TIMEOUT_MS; ; await sleep(20)) {
    const value = await read();
    try {
      return check(value, wanted);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A person at a browser of their own. */
class Person {
  /** Console errors that the test has asked for, such as a refused request's. */
  tolerated = [];
  errors = [];

  static async arrive(player, options) {
    const person = new Person();
    const localStorage = player ? [{ name: 'nemesis.player', value: JSON.stringify(player) }] : [];
    const storageState = { cookies: [], origins: [{ origin: server.url, localStorage }] };
    person.context = await browser.newContext({
      baseURL: server.url,
      storageState,
      reducedMotion: 'reduce',
      ...options,
    });
    person.context.setDefaultTimeout(TIMEOUT_MS);
    if (process.env.NEMESIS_WEB) {
      await person.context.route(/\.(js|css)$/, (route) =>
        route.fulfill({ path: join(process.env.NEMESIS_WEB, new URL(route.request().url()).pathname) }),
      );
    }
    const page = (person.page = await person.context.newPage());
    page.on('pageerror', (error) => person.errors.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && person.errors.push(message.text()));
    page.on(
      'request',
      (request) => request.url().includes(server.url) || person.errors.push(`asked for ${request.url()}`),
    );
    return person;
  }

  button = (name, within = this.page) =>
    within.getByRole('button', { name, exact: typeof name === 'string' });
  field = (label) => this.page.getByLabel(label, { exact: true });
  follow = (name) =>
    this.page
      .getByRole('link', { name, exact: typeof name === 'string' })
      .first()
      .click();

  /** Presses a button of the dialog that is on top. */
  confirm = (name) => this.button(name, this.page.getByRole('dialog').last()).click();

  /** The cells of a table. */
  rows = (name) =>
    this.page
      .getByRole('table', { name, exact: true })
      .locator('tbody tr')
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())));

  /** The text of the file that a button saves. */
  async download(name) {
    const [saved] = await Promise.all([this.page.waitForEvent('download'), this.press(name)]);
    return readFileSync(await saved.path(), 'utf8');
  }

  /** Fails unless the page, once it has loaded, fits its window and axe-core finds no fault in it. */
  async checkPage(rules) {
    const { page } = this;
    await page.locator('main h1').waitFor();
    await until(() => page.locator('.loading, .failure').count(), 0);
    const width = await page.locator('html').evaluate((root) => root.scrollWidth);
    assert.ok(width <= page.viewportSize().width, `${page.url()} is too wide`);
    if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source);
    const options = {
      runOnly: rules,
      rules: rules ? {} : { 'label-content-name-mismatch': { enabled: true } },
      resultTypes: ['violations'],
    };
    const { violations } = await page.evaluate(`axe.run(${JSON.stringify(options)})`);
    const faults = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    assert.deepEqual(faults, [], page.url());
  }

  async press(...names) {
    for (const name of names) await this.button(name).click();
  }

  async type(label, text) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  sees = (text, where = 'main') => until(() => this.page.locator(where).innerText(), text);

  /** The scoreboard: the algorithm's cost, its rival's, and the score or ratio. */
  scores = (...wanted) => until(() => this.page.locator('.score dd:not(.note)').allTextContents(), wanted);

  /** The pages in one side's cache, in slot order. */
  holds = (side, ...pages) =>
    until(() => this.page.locator(`.side.${side} .slot b`).allTextContents(), pages.map(String));

  /** Opens a new match of this person's own. */
  async play(spec) {
    const match = await this.player.create(spec);
    await this.page.goto(`/matches/${match.id}`);
    return match;
  }
}

/**
 * A test in which people use the app. It fails if a console shows an error.
 * `arrive(player)` gives a person who is signed in as that player, or as nobody.
 */
export function story(name, body) {
  test(name, async () => {
    const people = [];
    async function arrive(player, options) {
      people.push(Object.assign(await Person.arrive(player, options), { player }));
      return people.at(-1);
    }
    const unexpected = () =>
      people.flatMap(({ errors, tolerated }) =>
        errors.filter((error) => !tolerated.some((pattern) => pattern.test(error))),
      );
    try {
      await body(arrive);
    } catch (error) {
      console.error(...unexpected());
      throw error;
    } finally {
      await Promise.all(people.map(({ context }) => context.close()));
    }
    assert.deepEqual(unexpected(), []);
  });
}
