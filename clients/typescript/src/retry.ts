/** When to try again, and when to give up. */

import { Refused, Unreachable } from "./errors.js";

export interface Options {
  /** A connection that is silent for so many seconds is replaced. The default is 15. */
  timeout?: number;
  /** After so many seconds of failures in a row, a call throws `Unreachable`. The default is 120. */
  patience?: number;
  /** Ends whatever the client is waiting for. */
  signal?: AbortSignal;
  /** Told when a run of failures begins. The default is `console.warn`. */
  warn?: (message: string) => void;
}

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

  constructor(
    private readonly url: string,
    private readonly options: Options,
  ) {}

  reset(): void {
    this.deadline = undefined;
    this.pause = FIRST_PAUSE;
  }

  /** Sleeps until the next try, or throws if that is of no use. */
  async wait(cause: unknown): Promise<void> {
    const { patience = 120, signal, warn = console.warn } = this.options;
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
    const pause = Math.min((this.pause * (1 + Math.random())) / 2, left);
    this.pause = Math.min(2 * this.pause, LONGEST_PAUSE);
    await sleep(Math.max(pause, asked), signal);
  }
}
