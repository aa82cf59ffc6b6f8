// Becoming a player, which takes only a name, a token or a link.

import { get, post } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { session } from '../lib/session.js';
import { ask, confirmed, field, form, submitButton } from './forms.js';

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

/** @param {string} token */
async function playerOf(token) {
  if (!/^[!-~]+$/.test(token)) throw new Error('A token has no spaces or accents. Copy it again.');
  return { ...(await get('/v1/me', { token })), token };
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
    // A whole sign-in link does as well.
    session.set(await playerOf(input.value.trim().replace(/^.*#token=/, '')));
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
          h('p', { class: 'muted' }, 'Anyone can see this name, so it need not be your real one.'),
          h(
            'details',
            { open: lapsed !== null },
            h('summary', {}, 'I already have a token'),
            tokenForm(done),
          ),
        ]
      : [
          h(
            'p',
            { class: 'muted' },
            'Registration is closed here. Your organiser has a sign-in link or a token for you.',
          ),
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

/** @param {string} token The secret is in the fragment, which a browser sends to no server. */
export const signInLink = (token) => `${location.origin}/account#token=${token}`;

/** Signs in with the link that is in the address bar, if one is. Resolves to whether it did. */
export async function followSignInLink() {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (!token) return false;
  history.replaceState(null, '', location.pathname);
  const player = await playerOf(token);
  const current = session.player;
  // Someone else's link must not silently cost a player their account.
  if (current && current.name !== player.name) {
    const warning = `This browser is signed in as ${current.name}, who will need their own link or token to come back.`;
    if (!(await confirmed(`Sign in as ${player.name}?`, warning, 'Sign in'))) return false;
  }
  session.set(player);
  return true;
}

/** Resolves to whether the player is in a private class, whose names the public does not see. */
export const isPrivate = async () => (await get('/v1/me')).private === true;

/**
 * Resolves to whether a player may go on with something that shows their name.
 * @param {string} where Where it would show, as a sentence.
 */
export const acceptsPublicity = async (where) =>
  !(await isPrivate()) ||
  confirmed(
    'Show your name to everyone?',
    `Your class is private, but this is not. ${where}`,
    'Show my name',
  );

/** An organiser may have changed the player's name or role, and the app knows its own matches by the name. */
export async function refreshIdentity() {
  const known = session.player;
  if (!known) return;
  // A refused token signs the player out, and a page tells of any other failure when it meets it.
  const { name, role } = await get('/v1/me', { timeout: 5000 }).catch(() => known);
  if (session.player === known && (name !== known.name || role !== known.role))
    session.set({ ...known, name, role });
}
