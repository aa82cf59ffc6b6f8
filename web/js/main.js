// The app's entry: its routes, and the parts of the frame that change.

import { showContestBar } from './contest/entered.js';
import { byId } from './lib/dom.js';
import { redraw, start } from './lib/router.js';
import { session } from './lib/session.js';
import { recall, remember } from './lib/storage.js';
import { refreshIdentity } from './ui/sign-in.js';

const theme = /** @type {HTMLSelectElement} */ (byId('theme'));
theme.value = document.documentElement.dataset.theme = recall('localStorage', 'theme') ?? '';
theme.onchange = () => {
  document.documentElement.dataset.theme = theme.value;
  remember('localStorage', 'theme', theme.value);
};

const greet = () => (byId('who').textContent = session.player?.name ?? 'Sign in');
session.addEventListener('change', greet);
greet();

// A sign-in link that is opened in a tab on the account page loads nothing.
addEventListener('hashchange', () => location.pathname === '/account' && redraw());

await refreshIdentity();
start(
  [
    [/^\/$/, () => import('./pages/home.js')],
    [/^\/course$/, () => import('./pages/course.js')],
    [/^\/course\/([^/]+)$/, () => import('./pages/lesson.js')],
    [/^\/new$/, () => import('./pages/custom.js')],
    [/^\/matches$/, () => import('./pages/matches.js')],
    [/^\/matches\/(\d+)$/, () => import('./pages/match.js')],
    [/^\/players$/, () => import('./pages/players.js')],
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
  ],
  showContestBar,
);
