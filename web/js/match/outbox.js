// The adversary's moves on their way to the server.
//
// Each has its step number from the moment it is made, so sending it again is harmless. They are
// kept in the tab's storage until served, which carries them through a reload.

import { Problem, retrying, post } from '../lib/api.js';
import { recall, remember } from '../lib/storage.js';

/** @import { Feed } from './feed.js' */

/** @typedef {{step: number, requests: any[], taken?: boolean}} Batch */

const MOST_IN_BATCH = 1000;

/** @param {Batch} batch */
const lastStep = ({ step, requests }) => step + requests.length - 1;

export class Outbox {
  /** @type {unknown} Why the latest move was refused. */
  refusal;
  /** Whether a move is waiting for the server to come back. */
  stalled = false;
  /** @type {Batch[]} */
  #batches;
  /** @type {Promise<void> | undefined} */
  #sending;
  #key;

  /** @param {Feed} feed */
  constructor(feed) {
    this.feed = feed;
    // A server with a new database gives the same id to another match, but never the same start.
    this.#key = `moves.${feed.match.id}.${feed.match.created_at}`;
    this.#batches = feed.over ? [] : (recall('sessionStorage', this.#key) ?? []);
    feed.addEventListener('rewind', () => {
      this.#batches = [];
      this.refusal = new Error('The server has lost the latest steps. This is the match as it is stored.');
      this.#save();
    });
    this.flush();
  }

  /** The number of the last move that is made. */
  get made() {
    return Math.max(this.feed.match.step, ...this.#batches.slice(-1).map(lastStep));
  }

  /** @param {number} step A move that is not served yet. Only the tab that made it knows it. */
  moveAt(step) {
    const batch = this.#batches.find((batch) => batch.step <= step && step <= lastStep(batch));
    return batch?.requests[step - batch.step];
  }

  /** @param {any[]} moves Those past the match's last step are dropped. */
  send(moves) {
    const fitting = moves.slice(0, (this.feed.match.spec.steps ?? Infinity) - this.made);
    this.refusal = undefined;
    for (let from = 0; from < fitting.length; from += MOST_IN_BATCH) {
      this.#batches.push({ step: this.made + 1, requests: fitting.slice(from, from + MOST_IN_BATCH) });
    }
    this.#save();
    return this.flush();
  }

  /** @param {unknown} refusal */
  refuse(refusal) {
    this.refusal = refusal;
    this.feed.changed();
  }

  /** Resolves once every move is taken or refused. */
  flush() {
    return (this.#sending ??= Promise.resolve().then(() => this.#drain()));
  }

  async #drain() {
    const { feed } = this;
    try {
      for (let batch; (batch = this.#batches.find(({ taken }) => !taken));) {
        const body = { step: batch.step, requests: batch.requests };
        let tries = 0;
        const { steps } = await retrying(() => {
          this.stalled = tries++ > 0;
          if (this.stalled) feed.changed();
          return post(`${feed.path}/requests`, body, { timeout: 20_000 });
        }, feed.signal);
        batch.taken = true;
        feed.match.step = Math.max(feed.match.step, lastStep(batch));
        feed.receive(steps);
      }
    } catch (error) {
      // The page was left; the moves go out when it is next opened.
      if (feed.signal.aborted) return;
      const conflict = error instanceof Problem && error.code === 'step_conflict';
      if (conflict) await feed.refresh().catch(() => {});
      this.refusal = conflict
        ? new Error('This match has moved on in another tab or bot. Try again.')
        : error;
      this.#batches = this.#batches.filter(({ taken }) => taken);
    }
    this.stalled = false;
    this.#sending = undefined;
    this.#save();
  }

  #save() {
    this.#batches = this.#batches.filter((batch) => !batch.taken || lastStep(batch) > this.feed.match.served);
    remember('sessionStorage', this.#key, this.#batches.length ? this.#batches : null);
    this.feed.changed();
  }
}
