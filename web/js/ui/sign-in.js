// Becoming a player, which takes only a name, and starting a match as one.

import { get, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { navigate } from '../lib/router.js';
import { session } from '../lib/session.js';
import { ask, field, form, submitButton } from './forms.js';

/**
 * @param {string} label
 * @param {() => unknown} done
 */
function nameForm(label, done) {
  const name = h('input', { required: true, maxlength: 64, autocomplete: 'nickname' });
  const register = async () => {
    // If `done` failed, a second try must not register again.
    if (!session.player) session.set(await post('/v1/players', { name: name.value }));
    await done();
  };
  return form(register, { class: 'inline' }, field('Pick a name', name), submitButton(label));
}

/** @param {() => unknown} done */
function tokenForm(done) {
  const input = h('input', {
    type: 'password',
    value: session.lapsed?.token,
    required: true,
    autocomplete: 'current-password',
  });
  const signIn = async () => {
    const token = input.value.trim();
    if (!/^[!-~]+$/.test(token)) throw new Error('A token has no spaces or accents. Copy it again.');
    session.set({ ...(await get('/v1/me', { token })), token });
    await done();
  };
  return form(signIn, { class: 'inline' }, field('Token', input), h('button', {}, 'Sign in'));
}

/**
 * The ways in that this server offers.
 * @param {string} label
 * @param {() => unknown} done
 */
export async function signInForms(label, done) {
  const { registration_open: open } = await get('/v1/settings');
  const { lapsed } = session;
  return h(
    'div',
    { class: 'stack' },
    lapsed &&
      h(
        'p',
        { class: 'notice' },
        'The server refused the token of ',
        h('bdi', {}, lapsed.name),
        ', so you were signed out.',
      ),
    open
      ? [
          nameForm(label, done),
          h(
            'details',
            { open: lapsed !== null },
            h('summary', {}, 'I already have a token'),
            tokenForm(done),
          ),
        ]
      : [
          h('p', { class: 'muted' }, 'Registration is closed here. Your organiser has a token for you.'),
          tokenForm(done),
        ],
  );
}

/** Resolves to whether someone is signed in, after asking if nobody was. */
export async function signedIn() {
  if (session.player) return true;
  let close = () => {};
  const ways = await signInForms('Continue', () => close());
  return ask('Who is playing?', (done) => {
    close = done;
    return ways;
  });
}

/** @param {object} body What `POST /v1/matches` takes. */
export async function startMatch(body) {
  if (await signedIn()) await navigate(`/matches/${(await post('/v1/matches', body)).id}`);
}
