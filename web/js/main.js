// The app's entry: its routes, and the parts of the frame that change.

import { byId } from './lib/dom.js';
import { start } from './lib/router.js';
import { session } from './lib/session.js';
import { recall, remember } from './lib/storage.js';

const theme = /** @type {HTMLSelectElement} */ (byId('theme'));
theme.value = document.documentElement.dataset.theme = recall('localStorage', 'theme') ?? '';
theme.onchange = () => {
  document.documentElement.dataset.theme = theme.value;
  remember('localStorage', 'theme', theme.value);
};

const greet = () => (byId('who').textContent = session.player?.name ?? 'Sign in');
session.addEventListener('change', greet);
greet();

start([
  [/^\/$/, () => import('./pages/home.js')],
  [/^\/new$/, () => import('./pages/custom.js')],
  [/^\/matches$/, () => import('./pages/matches.js')],
  [/^\/matches\/(\d+)$/, () => import('./pages/match.js')],
  [/^\/players\/([^/]+)$/, () => import('./pages/player.js')],
  [/^\/challenges$/, () => import('./pages/challenges.js')],
  [/^\/challenges\/([^/]+)$/, () => import('./pages/challenge.js')],
  [/^\/tournaments$/, () => import('./pages/tournaments.js')],
  [/^\/tournaments\/([^/]+)$/, () => import('./pages/tournament.js')],
  [/^\/tournaments\/([^/]+)\/manage$/, () => import('./pages/manage.js')],
  [/^\/new\/tournament$/, () => import('./pages/new-tournament.js')],
  [/^\/new\/challenge$/, () => import('./pages/new-challenge.js')],
  [/^\/account$/, () => import('./pages/account.js')],
  [/^\/api$/, () => import('./pages/reference.js')],
]);
