// Sign-in slips: a name and a QR code each, to print and cut apart.

import { h, svg } from '../lib/dom.js';
import { plural } from '../lib/format.js';
import { copyButton } from '../ui/bits.js';
import { ask } from '../ui/forms.js';
import { signInLink } from '../ui/sign-in.js';
import { encode } from '../vendor/uqr.js';

/** @import { Student } from '../lib/types.js' */

/** @typedef {Student & {name: string, token: string}} Slip */

/** The blank margin that the standard asks for, in modules. */
const QUIET_ZONE = 4;

/** @param {string} text */
function qrCode(text) {
  const { size, data } = encode(text, { ecc: 'M', border: QUIET_ZONE });
  const d = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return svg(
    'svg',
    {
      viewBox: `0 0 ${size} ${size}`,
      role: 'img',
      'aria-label': 'The sign-in link as a QR code',
      'shape-rendering': 'crispEdges',
    },
    svg('path', { d }),
  );
}

/** @type {(slip: Slip, title: string | undefined) => HTMLElement} */
const slipOf = ({ name, token, student_id }, title) =>
  h(
    'li',
    { class: 'slip', 'aria-label': name },
    qrCode(signInLink(token)),
    h(
      'div',
      {},
      h('h3', {}, h('bdi', {}, name)),
      h('p', {}, [student_id, title].filter(Boolean).join(' · ')),
      h('p', {}, 'Scan this to sign in. Keep it to yourself: it is your key.'),
      h('code', {}, signInLink(token)),
    ),
  );

export const localWarning = () =>
  ['localhost', '127.0.0.1', '[::1]', '0.0.0.0'].includes(location.hostname) &&
  h(
    'p',
    { class: 'notice' },
    `Slips that are made here lead to ${location.host}, which only this computer can reach. For phones, open Nemesis by its address on the network first.`,
  );

/**
 * @param {Slip[]} slips
 * @param {string} [title] Of the tournament that they are for.
 */
export function showSlips(slips, title) {
  return ask(plural(slips.length, 'sign-in slip'), () => [
    localWarning(),
    h(
      'div',
      { class: 'row' },
      h('button', { class: 'primary', onclick: () => print() }, 'Print'),
      slips.length === 1 && copyButton('Copy the link', () => signInLink(slips[0].token)),
    ),
    h(
      'ul',
      { class: 'slips' },
      slips.map((slip) => slipOf(slip, title)),
    ),
  ]);
}
