// The card under the board: the latest steps, and ways to take a match elsewhere.

import { h } from '../lib/dom.js';
import { copyButton, download } from '../ui/bits.js';

/** @import { Child } from '../lib/dom.js' */
/** @import { Feed } from './feed.js' */

/**
 * @param {Feed} feed
 * @param {{log: Child, nextLoss: Child, address: () => string}} parts
 */
export function historyCard({ path, match }, { log, nextLoss, address }) {
  // An export is saved as the server's bytes, so that no number in it is rounded.
  const exports = ['json', 'csv'].map((format) =>
    download(
      `Export ${format.toUpperCase()}`,
      `${path}/export?format=${format}`,
      `match-${match.id}.${format}`,
    ),
  );
  return h(
    'section',
    { class: 'card stack history', 'aria-label': 'History' },
    log,
    h(
      'div',
      { class: 'row' },
      nextLoss,
      copyButton('Copy a link to this step', () => location.origin + address()),
      exports,
    ),
  );
}
