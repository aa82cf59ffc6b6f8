/** How to tell that a server has lost moves, as it can when its database fails over to a replica. */

import type { Refused } from "./errors.js";
import type { MatchInfo } from "./wire.js";

const TOO_EARLY = ["not_your_turn", "match_not_started"];
/** What a server may say to a move that builds on what it has lost. */
export const SUSPECT_CODES = [...TOO_EARLY, "step_conflict", "not_your_match", "not_found"];

/** A database that has lost a match may give its number to another. */
export function isSameMatch(info: MatchInfo, known: MatchInfo): boolean {
  return info.seed_commitment === known.seed_commitment && info.created_at === known.created_at;
}

export function isBehind(info: MatchInfo, known: MatchInfo): boolean {
  // A scoreboard freeze shows any match at step 0.
  if (info.hidden === "result") return false;
  return info.step < known.step || info.served < known.served || stage(info) < stage(known);
}

/** Whether the refusal of a move that was due shows a loss, even one that is since made up. */
export function provesLoss(refusal: Refused, movesMade: number): boolean {
  return TOO_EARLY.includes(refusal.code) || (refusal.expectedStep ?? Infinity) <= movesMade;
}

export function describe({ status, step, served }: MatchInfo): string {
  return `${status} with ${step} requests taken and ${served} served`;
}

function stage({ status }: MatchInfo): number {
  return status === "waiting" ? 0 : status === "live" ? 1 : 2;
}
