// One side's position at any step, rebuilt from the nearest checkpoint.

/** @import { Step } from '../lib/types.js' */
/** @import { Game, Side } from './index.js' */

export class Track {
  #checkpoints;
  #stride;
  /** @type {{step: number, state: any, before: any} | undefined} The latest answer, which moves forward in place. */
  #shown;

  /**
   * @param {Pick<Game, 'start' | 'apply' | 'size'>} game
   * @param {Side} side
   * @param {Step[]} steps They may grow.
   * @param {(index: number) => any} actionAt
   */
  constructor(game, side, steps, actionAt) {
    this.game = game;
    this.side = side;
    this.steps = steps;
    this.actionAt = actionAt;
    this.#checkpoints = [game.start(side)];
    // Large states are kept less often, so that checkpoints never outweigh the steps.
    this.#stride = Math.max(256, game.size);
  }

  /**
   * The state after `step`, the one before it, and the action between; null if that is hidden.
   * The states hold until the next call.
   * @param {number} step
   */
  at(step) {
    if (step === 0) return { state: this.#checkpoints[0], before: null, action: undefined };
    const action = this.actionAt(step - 1);
    if (action === undefined) return null;
    let shown = this.#shown;
    if (!shown || step < shown.step || step > shown.step + this.#stride) {
      const from = step - 1 - ((step - 1) % this.#stride);
      const [state, before] = [this.#copyAt(from), this.#copyAt(from)];
      shown = this.#shown = { step: from + 1, state: this.#advance(state, from, from + 1), before };
    }
    const before = this.#advance(shown.before, shown.step - 1, step - 1);
    const state = this.#advance(shown.state, shown.step, step);
    shown.step = step;
    return { state, before, action };
  }

  /** @param {number} step A multiple of the stride. */
  #copyAt(step) {
    const checkpoints = this.#checkpoints;
    for (let from; (from = (checkpoints.length - 1) * this.#stride) < step;) {
      checkpoints.push(this.#advance(structuredClone(checkpoints.at(-1)), from, from + this.#stride));
    }
    return structuredClone(checkpoints[step / this.#stride]);
  }

  /** @type {(state: any, from: number, to: number) => any} */
  #advance(state, from, to) {
    for (let index = from; index < to; index++) {
      this.game.apply(state, this.steps[index].request, this.actionAt(index));
    }
    return state;
  }
}
