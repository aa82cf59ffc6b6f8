// Signing in, the token, a bot that uses it, and an administrator's settings.

import { Problem, call, get, post } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { capital } from '../lib/format.js';
import { navigate, redraw } from '../lib/router.js';
import { session } from '../lib/session.js';
import { auditLog } from '../organise/audit.js';
import { guarded } from '../organise/parts.js';
import { pruning, registration } from '../organise/server.js';
import { showSlips } from '../organise/slips.js';
import { card, code, copyButton, heading, linkButton, pathTo, prose, save } from '../ui/bits.js';
import { action, confirmed, field, form } from '../ui/forms.js';
import { followSignInLink, refreshIdentity, signInForms } from '../ui/sign-in.js';
import { explain } from '../ui/states.js';

/** @import { Identity } from '../lib/session.js' */
/** @import { Visit } from '../lib/types.js' */

const MASK = '•'.repeat(24);

/** @type {(player: Identity, script: string) => HTMLElement[]} */
function tokenAndBot({ name, token }, script) {
  /** @param {string} secret */
  const filled = (secret) =>
    script
      .replace('"YOUR_SERVER"', JSON.stringify(location.origin))
      .replace('"YOUR_TOKEN"', () => JSON.stringify(secret));
  const [secret, listing] = [h('code', { class: 'secret' }), h('div')];
  const reveal = h('input', { type: 'checkbox' });
  function draw() {
    secret.textContent = reveal.checked ? token : MASK;
    show(listing, code(filled(secret.textContent)));
  }
  reveal.onchange = draw;
  draw();

  async function rotate() {
    if (
      !(await confirmed(
        'Replace the token?',
        'Bots and other browsers that use the old one stop working.',
        'Replace it',
      ))
    )
      return;
    session.set(await post('/v1/me/token'));
    await redraw();
  }
  async function signOut() {
    if (
      !(await confirmed(
        'Sign out?',
        'Your slip or your token is the only way back in. Keep one of them.',
        'Sign out',
      ))
    )
      return;
    session.set(null);
    await redraw();
  }

  return [
    card(
      'Your token',
      h(
        'p',
        { class: 'muted' },
        'It is your only key: bots send it, and it signs you in on another device. Keep it to yourself.',
      ),
      secret,
      h('label', { class: 'check' }, reveal, 'Show the token'),
      h(
        'div',
        { class: 'row' },
        copyButton('Copy', () => token),
        action('Show as a QR code', () => showSlips([{ name, token }])),
        action('Replace', rotate),
        action('Sign out', signOut),
      ),
    ),
    card(
      'A bot to copy and run',
      h(
        'p',
        { class: 'muted' },
        prose(
          'Save it and run `python3 bot.py`. It needs nothing installed, and a copy has your token in it.',
        ),
      ),
      listing,
      h(
        'div',
        { class: 'row' },
        copyButton('Copy the bot', () => filled(token)),
        action('Download bot.py', () => save('bot.py', new Blob([filled(token)]))),
      ),
      h(
        'p',
        { class: 'muted' },
        prose(
          'For sockets, reconnecting and whole tournaments, use the clients in the repository: `pip install ./clients/python`, or `clients/typescript`. Every route is in the ',
        ),
        h('a', { href: '/api' }, 'API reference'),
        '.',
      ),
    ),
  ];
}

/** @param {Identity} player */
function ownAccount(player) {
  const path = pathTo('v1/players', player.name);
  const name = h('input', { value: player.name, required: true, maxlength: 64 });
  async function rename() {
    session.set({ ...player, name: (await call('PATCH', path, { body: { name: name.value } })).name });
    await redraw();
  }
  async function erase() {
    await call('DELETE', path);
    session.set(null);
    await navigate('/');
  }
  return card(
    'Your name',
    form(rename, { class: 'inline' }, field('Name', name), h('button', {}, 'Rename')),
    guarded(
      'Erase my account',
      'Your name goes from everywhere, and your matches stay without it. This cannot be undone.',
      erase,
    ),
  );
}

/** @param {string} [problem] Why a link did not work. */
const signInPage = async (problem) => [
  heading('Sign in', 'This browser remembers you, and you get a token for your bots.'),
  h(
    'div',
    { class: 'card narrow-card stack' },
    h('p', { class: 'error', role: 'alert' }, problem),
    await signInForms('Continue', redraw),
  ),
];

/** @param {Visit} visit */
export async function render({ signal }) {
  let problem;
  try {
    if (await followSignInLink()) return void (await navigate('/'));
  } catch (error) {
    const refused = error instanceof Problem && error.code === 'invalid_token';
    problem = refused ? 'This link no longer works. Ask your organiser for a new slip.' : explain(error);
  }
  const [script, settings] = await Promise.all([
    get('/bot.py', { as: 'text', signal }),
    get('/v1/settings', { signal }),
  ]);
  await refreshIdentity();
  const { player } = session;
  if (!player) return signInPage(problem);
  const [token, bot] = tokenAndBot(player, script);
  const administers = player.role === 'administrator';
  return [
    heading(
      h('bdi', {}, player.name),
      capital(player.role),
      linkButton(pathTo('players', player.name), 'Your matches'),
      session.organises && [
        linkButton('/players', 'Players'),
        linkButton('/new/tournament', 'New tournament'),
        linkButton('/new/challenge', 'New challenge'),
      ],
    ),
    h('p', { class: 'notice report', role: 'alert' }, problem),
    h(
      'div',
      { class: 'split' },
      bot,
      h(
        'div',
        { class: 'stack leading' },
        token,
        ownAccount(player),
        administers && [registration(settings.registration_open), pruning()],
      ),
    ),
    administers && auditLog(signal),
  ];
}
