import type { Problem } from "./wire.js";

/** The base of this package's errors. */
export class NemesisError extends Error {}

/** The server said no, and changed nothing. */
export class Refused extends NemesisError {
  override readonly name = "Refused";
  readonly code: string;
  readonly detail: string;
  readonly status: number;
  readonly expectedStep: number | undefined;
  readonly retryAfter: number | undefined;

  constructor(problem: Problem) {
    super(`${problem.code}: ${problem.detail}`);
    this.code = problem.code;
    this.detail = problem.detail;
    this.status = problem.status;
    this.expectedStep = problem.expected_step;
    this.retryAfter = problem.retry_after;
  }
}

/** No answer came. The match is safe on the server, and can be resumed. */
export class Unreachable extends NemesisError {
  override readonly name = "Unreachable";
}

/** The match's model, or a running tournament, hides this for now. */
export class Withheld extends NemesisError {
  override readonly name = "Withheld";
}

/** The server has lost the match's latest moves. The match now stands where the server has it. */
export class RolledBack extends NemesisError {
  override readonly name = "RolledBack";
}

/** The server no longer has the match. */
export class MatchLost extends NemesisError {
  override readonly name = "MatchLost";
}
