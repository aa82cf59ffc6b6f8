// Who is signed in on this browser.

import { recall, remember } from './storage.js';

/** @typedef {{name: string, role: string, token: string}} Identity */

class Session extends EventTarget {
  /** @type {Identity | null} */
  player = recall('localStorage', 'player');

  /** @param {Identity | null} player */
  set(player) {
    this.player = player && { name: player.name, role: player.role, token: player.token };
    remember('localStorage', 'player', this.player);
    if (player?.name === this.lapsed?.name) remember('localStorage', 'lapsed', null);
    this.dispatchEvent(new Event('change'));
  }

  /** The server has refused the token. It is set aside, since the fault may be the server's and it is the only key. */
  lapse() {
    remember('localStorage', 'lapsed', this.player);
    this.set(null);
  }

  /** @returns {Identity | null} */
  get lapsed() {
    return recall('localStorage', 'lapsed');
  }

  get organises() {
    return this.player !== null && this.player.role !== 'player';
  }
}

export const session = new Session();

// Another tab signed in or out.
addEventListener('storage', (event) => {
  if (event.key !== 'nemesis.player') return;
  session.player = recall('localStorage', 'player');
  session.dispatchEvent(new Event('change'));
});
