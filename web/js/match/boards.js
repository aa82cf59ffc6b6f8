// The boards of a match side by side: the algorithm's, the adversary's own, and an optimal schedule's.

import { Track } from '../games/track.js';
import { get, retrying } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { capital, exact } from '../lib/format.js';
import { modelOf } from '../ui/match-list.js';
import { explain } from '../ui/states.js';

/** @import { Game, Side, View } from '../games/index.js' */
/** @import { Schedule, Step } from '../lib/types.js' */
/** @import { Feed } from './feed.js' */

const GAP = 16;
const NARROWEST = 300;

/** @type {Record<Side, string>} */
const TITLES = {
  algorithm: 'The algorithm',
  own: "The adversary's own play",
  optimum: 'An optimal schedule',
};

export class Boards {
  /** @type {Schedule | undefined} */
  schedule;
  /** @type {string | undefined} */
  #scheduleNote;
  /** @type {Map<Side, Track>} */
  #tracks = new Map();

  /**
   * @param {Game} game
   * @param {Feed} feed
   */
  constructor(game, feed) {
    this.game = game;
    this.feed = feed;
  }

  async #loadSchedule() {
    const { path, signal } = this.feed;
    this.#scheduleNote = 'Planning an optimal schedule…';
    try {
      this.schedule = await retrying(() => get(`${path}/schedule`, { signal }), signal);
      this.#scheduleNote = '';
    } catch (error) {
      this.#scheduleNote = `No optimal schedule can be shown. ${explain(error)}`;
    }
    this.feed.changed();
  }

  /** @param {Side} side */
  #track(side) {
    const { steps } = this.feed;
    /** @type {Record<Side, (index: number) => any>} */
    const actions = {
      algorithm: (index) => steps[index].action,
      own: (index) => steps[index].serve,
      optimum: (index) => this.schedule?.steps[index].action,
    };
    let track = this.#tracks.get(side);
    if (track?.steps !== steps)
      this.#tracks.set(side, (track = new Track(this.game, side, steps, actions[side])));
    return track;
  }

  /**
   * The first step after `from` at which the algorithm paid more than the schedule, if there is one.
   * @param {number} from
   */
  nextLoss(from) {
    const { steps } = this.feed;
    for (let index = from; this.schedule && index < steps.length; index++) {
      if ((steps[index].cost ?? 0) > this.schedule.steps[index].cost) return index + 1;
    }
    return undefined;
  }

  /**
   * @param {number} cursor
   * @param {Pick<View, 'width' | 'pick' | 'chosen' | 'last'>} setting
   */
  draw(cursor, { width, pick, chosen, last }) {
    const { game, feed } = this;
    const { match, steps } = feed;
    if (feed.over && steps.length && this.#scheduleNote === undefined) this.#loadSchedule();

    /** @type {Side[]} */
    const sides = ['algorithm'];
    if (modelOf(match.spec) === 'adaptive_online') sides.push('own');
    if (this.schedule) sides.push('optimum');
    const columns = sides.length > 1 && width >= 2 * NARROWEST + GAP ? 2 : 1;
    /** @type {Step | undefined} */
    const step = steps[cursor - 1];

    /** @type {(side: Side) => View} */
    const viewOf = (side) => ({
      side,
      state: null,
      before: null,
      action: undefined,
      ...(match.hidden || (side === 'algorithm' && match.withheld) ? null : this.#track(side).at(cursor)),
      request: step?.request,
      steps,
      width: Math.floor((width - GAP * (columns - 1)) / columns),
      last,
      ...(side === 'algorithm' && { pick, chosen }),
    });

    /** @param {View} view */
    const panel = (view) => {
      const planned = view.side === 'optimum' ? this.schedule?.steps[cursor - 1] : undefined;
      const total = { algorithm: step?.online, own: step?.adversary, optimum: planned?.total }[view.side];
      return h(
        'section',
        { class: ['side', view.side], 'aria-label': TITLES[view.side] },
        h(
          'h2',
          {},
          TITLES[view.side],
          sides.length > 1 && total !== undefined && h('span', {}, `paid ${exact(total)}`),
        ),
        game.board(view),
        planned &&
          h(
            'p',
            { class: 'caption plan' },
            `${capital(game.tell(view.before, view.request, view.action))} and paid ${exact(planned.cost)}.`,
          ),
      );
    };

    const views = sides.map(viewOf);
    const planned = this.schedule?.steps[cursor - 1]?.total;
    const [algorithm, own] = ['algorithm', 'own'].map((side) =>
      views.find((view) => view.side === side && view.action),
    );
    return {
      moves: { algorithm, own },
      diagram: !match.hidden && game.diagram?.draw({ steps, cursor, state: views[0].state }),
      picker: game.picker?.({ ...views[0], width }),
      boards: [
        h('div', { class: ['sides', columns === 2 && 'paired'] }, views.map(panel)),
        this.#scheduleNote && h('p', { class: 'caption' }, this.#scheduleNote),
        planned !== undefined &&
          planned !== step?.offline &&
          h(
            'p',
            { class: 'caption' },
            'This schedule plans for the whole match, so it has paid more by now than the optimum of the requests so far.',
          ),
      ],
    };
  }
}
