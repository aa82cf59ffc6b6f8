/** How long to wait, when to try again, and when to give up. */

import { Refused, Unreachable } from "./errors.js";

export interface Options {
  /** A connection that is silent for so many seconds is replaced, and sooner where a clock runs. The default is 15. */
  timeout?: number;
  /** After so many seconds of failures in a row, a call throws `Unreachable`. The default is 120. */
  patience?: number;
  /** Ends whatever the client is waiting for. */
  signal?: AbortSignal;
  /** Told when a run of failures begins, or the server has lost moves. The default is `console.warn`. */
  warn?: (message: string) => void;
}

/** Options with the defaults filled in. */
export type Settings = Options & Required<Omit<Options, "signal">>;

/** A connection failed, so another may work. */
export class Lost extends Error {}

/** A connection said nothing for `timeout` seconds. */
export class Silence extends Lost {
  constructor() {
    super("timed out");
  }
}

const FIRST_PAUSE = 0.05;
const LONGEST_PAUSE = 2;
/** One silent connection may cost this share of the time left. */
export const CLOCK_SHARE = 0.25;
const SHORTEST_TIMEOUT = 0.25;
/** After so many time-outs in a row the server is likely slow, so each further one is twice as long. */
const SHORT_TRIES = 3;

/** The seconds left on the player's clock, or Infinity where no clock runs. */
export type TimeLeft = () => number;

/** Waits for `seconds`, or until `arm`'s argument is called. Says whether it was called. */
export function sleep(seconds: number, signal?: AbortSignal, arm?: (wake: () => void) => void) {
  signal?.throwIfAborted();
  return new Promise<boolean>((resolve, reject) => {
    const end = (woken: boolean) => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      if (signal?.aborted) reject(signal.reason as Error);
      else resolve(woken);
    };
    const abort = () => end(false);
    const timer = setTimeout(abort, 1000 * seconds);
    signal?.addEventListener("abort", abort);
    arm?.(() => end(true));
  });
}

/** One run of failures, which may last `patience` seconds. */
export class Retry {
  private deadline: number | undefined;
  private pause = FIRST_PAUSE;
  private timeouts = 0;

  constructor(
    private readonly url: string,
    private readonly options: Settings,
    private readonly timeLeft: TimeLeft,
  ) {}

  /** The seconds of silence after which this try has failed. */
  get timeout(): number {
    return Math.min(
      this.options.timeout,
      this.affordable() * 2 ** Math.max(0, this.timeouts + 1 - SHORT_TRIES),
    );
  }

  reset(): void {
    this.deadline = undefined;
    this.pause = FIRST_PAUSE;
    this.timeouts = 0;
  }

  /** Sleeps until the next try, or throws if that is of no use. */
  async wait(cause: unknown): Promise<void> {
    const { patience, signal, warn } = this.options;
    signal?.throwIfAborted();
    if (!(cause instanceof Lost || (cause instanceof Refused && cause.retryAfter !== undefined))) throw cause;
    const now = performance.now() / 1000;
    if (this.deadline === undefined) {
      this.deadline = now + patience;
      if (patience) warn(`${this.url}: ${cause.message}; trying again for up to ${patience} s`);
    }
    const left = this.deadline - now;
    const asked = cause instanceof Refused ? (cause.retryAfter ?? 0) : 0;
    if (asked >= left) {
      if (cause instanceof Refused) throw cause;
      throw new Unreachable(`gave up on ${this.url} after ${patience} s: ${cause.message}`, { cause });
    }
    // The spread keeps a class's bots from all coming back at once.
    const pause = Math.min((Math.min(this.pause, this.affordable()) * (1 + Math.random())) / 2, left);
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
    if (cause instanceof Silence) this.timeouts++;
    await sleep(Math.max(pause, asked), signal);
  }

  private affordable(): number {
    return Math.max(SHORTEST_TIMEOUT, CLOCK_SHARE * this.timeLeft());
  }
}
