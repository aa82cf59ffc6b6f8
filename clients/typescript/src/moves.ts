/** What a bot's function may return, besides a plain request or action. */

import type { Action, Move, Request } from "./wire.js";

/** Ends the match: the adversary sends no more, or the algorithm resigns. */
export const STOP: unique symbol = Symbol("stop");

/** The move under `markov`: the server draws the next request. */
export const DRAW = null;

/** Several moves in one round trip. Those past the match's last step are left unread. */
export class Batch {
  constructor(readonly moves: Iterable<Move>) {}
}

/** The move under `adaptive_online`: a request, and how the adversary serves it itself. */
export function served(request: Request, action: Action): Move {
  return { request, serve: action };
}

/** The move under `diffuse`: each request with its probability. */
export function distribution(probabilities: Iterable<[Request, number]>): Move {
  return { distribution: [...probabilities] };
}
