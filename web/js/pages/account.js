// The token, a bot that uses it, and what organisers and administrators do with accounts.

import { call, get, post } from '../lib/api.js';
import { h, show } from '../lib/dom.js';
import { capital } from '../lib/format.js';
import { redraw } from '../lib/router.js';
import { session } from '../lib/session.js';
import { card, code, copyButton, heading, linkButton, pathTo, prose, save } from '../ui/bits.js';
import { action, confirmed, field, form, select } from '../ui/forms.js';
import { rosterForm } from '../ui/organising.js';
import { signInForms } from '../ui/sign-in.js';

/** @import { Identity } from '../lib/session.js' */
/** @import { Visit } from '../lib/types.js' */

const MASK = '•'.repeat(24);

/** @type {(player: Identity, script: string) => HTMLElement[]} */
function tokenAndBot({ token }, script) {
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
    if (!(await confirmed('Sign out?', 'The token is the only way back in. Copy it first.', 'Sign out')))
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

/** @param {boolean} administers */
function players(administers) {
  const name = h('input', { required: true });
  const roles = administers ? ['player', 'organiser', 'administrator'] : [];
  const change = select(
    [
      ['POST', 'Give a new token'],
      ['DELETE', 'Revoke the token'],
      ...roles.map((role) => /** @type {[string, string]} */ ([role, `Make ${role}`])),
    ],
    null,
  );
  const result = h('p', { class: 'notice', role: 'status' });
  async function apply() {
    const path = pathTo('v1/players', name.value.trim());
    show(result);
    const player = await (roles.includes(change.value)
      ? call('PATCH', path, { body: { role: change.value } })
      : call(change.value, `${path}/token`));
    if (player.token && player.name === session.player?.name) session.set(player);
    const told = change.value === 'DELETE' ? ' has no token now.' : ` has the role ${player.role}.`;
    show(
      result,
      h('bdi', {}, player.name),
      player.token ? [' has a new token, shown only now: ', h('code', {}, player.token)] : told,
    );
  }
  return card(
    'Players',
    form(
      apply,
      { class: 'stack' },
      field('Player', name),
      field('Change', change),
      h('div', {}, h('button', {}, 'Apply')),
      result,
    ),
  );
}

/** @param {boolean} open */
const registration = (open) =>
  card(
    'Registration',
    h('p', { class: 'muted' }, open ? 'Anyone may register.' : 'Only organisers make accounts.'),
    action(open ? 'Close registration' : 'Open registration', () =>
      call('PATCH', '/v1/settings', { body: { registration_open: !open } }).then(redraw),
    ),
  );

/** @param {Visit} visit */
export async function render({ signal }) {
  const [script, settings] = await Promise.all([
    get('/bot.py', { as: 'text', signal }),
    get('/v1/settings', { signal }),
  ]);
  // The role may have changed since signing in.
  if (session.player) session.set({ ...session.player, role: (await get('/v1/me', { signal })).role });
  const { player } = session;
  if (!player) {
    return [
      heading(
        'Sign in',
        'A name is all it takes. This browser remembers you, and you get a token for your bots.',
      ),
      h('div', { class: 'card narrow-card' }, await signInForms('Continue', redraw)),
    ];
  }
  const [token, bot] = tokenAndBot(player, script);
  const administers = player.role === 'administrator';
  return [
    heading(
      h('bdi', {}, player.name),
      capital(player.role),
      linkButton(pathTo('players', player.name), 'Your matches'),
      session.organises && [
        linkButton('/new/tournament', 'New tournament'),
        linkButton('/new/challenge', 'New challenge'),
      ],
    ),
    h(
      'div',
      { class: 'split' },
      bot,
      h(
        'div',
        { class: 'stack leading' },
        token,
        session.organises && [card('Enrol a class', rosterForm()), players(administers)],
        administers && registration(settings.registration_open),
      ),
    ),
  ];
}
