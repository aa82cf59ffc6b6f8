// The wire forms that the app reads. /openapi.json describes them in full.

/**
 * @typedef {object} Spec
 * @property {{kind: string} & Record<string, any>} game
 * @property {any} algorithm
 * @property {any} [model]
 * @property {number} [steps]
 * @property {{kind: string, size: number}} [lookahead]
 * @property {number} [seed]
 */

/** @typedef {'adversary' | 'algorithm'} Seat */

/**
 * What is withheld from the viewer is left out.
 * @typedef {object} Match
 * @property {number} id
 * @property {string} status
 * @property {string} [ending]
 * @property {Seat} [forfeited_by]
 * @property {string | null} player
 * @property {string} [algorithm_player]
 * @property {any} [house]
 * @property {Spec} spec
 * @property {number} step
 * @property {number} served
 * @property {boolean} withheld
 * @property {number} [online]
 * @property {number} [offline]
 * @property {number} [adversary]
 * @property {number | null} [ratio]
 * @property {number | null} bound
 * @property {any} [state]
 * @property {any} [adversary_state]
 * @property {{adversary_ms: number, algorithm_ms: number, running: Seat | null}} [clock]
 * @property {string} seed_commitment
 * @property {string} [seed]
 * @property {string} created_at
 * @property {string | null} challenge
 * @property {string | null} tournament
 * @property {number} [score]
 * @property {boolean} [voided]
 * @property {string} [closes_at]
 * @property {'moves' | 'result'} [hidden] What a running tournament hides.
 */

/**
 * @typedef {object} Step
 * @property {number} step
 * @property {any} request
 * @property {any} [action]
 * @property {number} [cost]
 * @property {number} [online]
 * @property {number} offline
 * @property {number | null} [ratio]
 * @property {any} [serve]
 * @property {number} [adversary]
 * @property {[any, number][]} [distribution]
 */

/** @typedef {{steps: {action: any, cost: number, total: number}[]}} Schedule */

/** @typedef {{name: string, type: string, required: boolean, summary: string, choices: string[]}} Parameter */
/** @typedef {{kind: string, summary: string, parameters: Parameter[]}} Kind */
/** @typedef {{name: string, summary: string, source: string, parameters: Parameter[], example: Spec}} Builtin */
/** @typedef {Builtin & {bound: string, randomized: boolean}} Algorithm */
/** @typedef {Kind & {title: string, example: Spec, algorithms: Algorithm[], adversaries: Builtin[]}} GameInfo */
/** @typedef {{games: GameInfo[], metrics: Kind[], models: Kind[]}} Catalog */

/**
 * @typedef {object} Challenge
 * @property {string} slug
 * @property {string} name
 * @property {string} description
 * @property {Spec} spec
 * @property {number} min_offline
 * @property {boolean} chance
 * @property {number | null} bound
 * @property {number | null} best_score
 * @property {boolean} solving
 * @property {string | null} organiser
 */

/** @typedef {{player: string, seat: string, disqualified: boolean, joined_at: string}} Entrant */

/**
 * @typedef {object} Tournament
 * @property {string} slug
 * @property {string} name
 * @property {string} description
 * @property {string} format
 * @property {string} status
 * @property {string[]} challenges
 * @property {string} starts_at
 * @property {string} ends_at
 * @property {string | null} freeze_at
 * @property {boolean} invitation_only
 * @property {number | null} attempts
 * @property {{initial_ms: number, increment_ms: number} | null} clock
 * @property {number} entrants
 * @property {string} organiser
 * @property {boolean} can_manage
 * @property {Entrant | null} entry
 * @property {string} seed_commitment
 * @property {string} [seed]
 */

/**
 * What the router gives a page. `signal` is aborted when the page is left.
 * @typedef {{name: string, query: URLSearchParams, signal: AbortSignal}} Visit
 */

export {};
