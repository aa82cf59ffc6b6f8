// A match and all its steps, kept current through dropped connections.
//
// The socket brings news. Whatever it missed is read by REST, so no message has to arrive.

import { backOff, get, retrying, sleep } from '../lib/api.js';
import { parseKeepingSeeds } from '../lib/json.js';
import { session } from '../lib/session.js';

/** @import { Match, Step } from '../lib/types.js' */

/** @param {Match} match */
export const isOver = ({ status }) => status !== 'live' && status !== 'waiting';

/** Fires `change` whenever there is something new to draw, and `rewind` when steps are taken back. */
export class Feed extends EventTarget {
  /** @type {Step[]} A new array once hidden steps are revealed. */
  steps = [];
  connected = true;
  /** @type {unknown} Why the steps cannot be read. */
  error;
  /** When `match` was read, for its clocks. */
  readAt = performance.now();
  #filling = false;
  /** Whether the server has said that the known steps may not be the stored ones. */
  #rewound = false;

  /**
   * @param {Match} match
   * @param {AbortSignal} signal
   */
  constructor(match, signal) {
    super();
    this.match = match;
    this.signal = signal;
    this.path = `/v1/matches/${match.id}`;
    this.#fill();
    this.#listen().catch((error) => this.#fail(error));
    this.#poll();
  }

  get over() {
    return isOver(this.match);
  }

  /** How many steps are still to be read. */
  get unread() {
    return this.match.hidden ? 0 : this.match.served - this.steps.length;
  }

  changed() {
    this.dispatchEvent(new Event('change'));
  }

  refresh() {
    return retrying(async () => {
      const known = { ...this.match };
      this.#adoptStored(await get(this.path, { signal: this.signal }), known);
    }, this.signal);
  }

  /**
   * The database can go back, to a replica that lacked the last steps. What it holds is the truth.
   * @param {Match} match
   * @param {Match} known What the server had told before it was asked for `match`.
   */
  #adoptStored(match, known) {
    const behind = match.served < known.served || (!isOver(match) && match.step < known.step);
    if (!this.over && !match.hidden && (this.#rewound || behind)) {
      this.#rewound = false;
      this.steps = [];
      this.match = { ...this.match, step: match.step, served: match.served };
      this.dispatchEvent(new Event('rewind'));
    }
    this.adopt(match);
  }

  /** @param {Match} match It may be older than what is known. */
  adopt(match) {
    const old = this.match;
    if (this.over) return;
    const secrets = old.withheld || (old.clock && old.adversary !== undefined);
    if (old.hidden !== match.hidden || (isOver(match) && secrets)) this.steps = [];
    this.match = {
      ...match,
      step: Math.max(old.step, match.step),
      served: Math.max(old.served, match.served),
    };
    this.readAt = performance.now();
    this.#fill();
    this.changed();
  }

  /** @param {Step[]} steps From a reply or the socket. They may repeat known ones, or follow a gap. */
  receive(steps) {
    // Once the match is over, a late message could bring back a step in its hidden form.
    if (this.over) return;
    this.#append(steps);
    this.match.served = Math.max(this.match.served, steps.at(-1)?.step ?? 0);
    this.match.step = Math.max(this.match.step, this.match.served);
    this.#fill();
    this.changed();
  }

  /** @param {Step[]} steps */
  #append(steps) {
    // A step that a tournament hides has only its number.
    for (const step of steps)
      if (step.step === this.steps.length + 1 && 'request' in step) this.steps.push(step);
  }

  /** @param {unknown} error */
  #fail(error) {
    this.error = error;
    this.changed();
  }

  async #fill() {
    if (this.#filling) return;
    this.#filling = true;
    try {
      while (this.unread > 0) {
        const { steps, signal } = this;
        const path = `${this.path}/steps?limit=10000&cursor=${steps.length}`;
        const { items } = await retrying(() => get(path, { signal }), signal);
        if (steps !== this.steps) continue;
        if (items[0]?.request === undefined) {
          await this.refresh();
          if (steps === this.steps && !this.match.hidden)
            throw new Error('The steps of this match are hidden for now.');
        }
        this.#append(items);
        this.changed();
      }
    } catch (error) {
      this.#fail(error);
    }
    this.#filling = false;
  }

  async #listen() {
    for (let failures = 0; !this.over; failures++) {
      if (await this.#watch()) failures = 0;
      if (this.over || this.signal.aborted) break;
      this.connected = false;
      this.changed();
      await backOff(failures);
      // Unlike a socket, REST can say why it refuses: a revoked token, for one.
      await this.refresh();
    }
    this.connected = true;
    this.changed();
  }

  /** @returns {Promise<boolean>} When the socket has closed: whether it ever worked. */
  #watch() {
    const token = session.player?.token;
    const address = `${location.origin.replace(/^http/, 'ws')}${this.path}/watch`;
    const socket = new WebSocket(address, token ? ['nemesis', `bearer.${token}`] : []);
    const leave = () => socket.readyState === WebSocket.OPEN && socket.close();
    this.signal.addEventListener('abort', leave);
    const known = { ...this.match };
    let worked = false;
    socket.onmessage = ({ data }) => {
      if (this.signal.aborted) return leave();
      const message = parseKeepingSeeds(data);
      this.#rewound ||= message.code === 'match_rewound';
      if (message.type === 'error') return;
      this.connected = worked = true;
      if (message.type === 'steps') this.receive(message.steps);
      else if (message.match) this.#adoptStored(message.match, known);
    };
    return new Promise((resolve) => {
      socket.onclose = () => {
        this.signal.removeEventListener('abort', leave);
        resolve(worked);
      };
    });
  }

  /** The socket tells nothing of seats, clocks and waiting requests, and may have died without a word. */
  async #poll() {
    const pause = this.match.clock || this.match.spec.lookahead ? 2000 : 20_000;
    for (await sleep(pause); !this.over && !this.signal.aborted; await sleep(pause)) {
      if (!document.hidden) await this.refresh().catch(() => {});
    }
  }
}
