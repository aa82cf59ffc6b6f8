export { Client, connect, type MatchFilters, type Seating } from "./client.js";
export { MatchLost, NemesisError, Refused, RolledBack, Unreachable, Withheld } from "./errors.js";
export { type Adversary, type Algorithm, Match } from "./match.js";
export { advance } from "./mirror.js";
export { Batch, distribution, DRAW, served, STOP } from "./moves.js";
export type { Options } from "./retry.js";
export { type Bots, Tournament } from "./tournament.js";
export type * from "./wire.js";
