/** HTTP requests, tried again while that is safe and may help. */

import { Refused, Unreachable } from "./errors.js";
import { CLOCK_SHARE, Lost, type Options, Retry, type Settings, Silence, type TimeLeft } from "./retry.js";
import { parseExactly } from "./seed.js";
import type { Problem } from "./wire.js";

export type Query = Record<string, string | number | undefined>;

interface Call {
  body?: string;
  /** A request that may have arrived is not sent again. */
  once?: boolean;
  /** The `Idempotency-Key`. */
  key?: string;
  /** How long the server may hold the request, in seconds. */
  hold?: number;
}

const LONGEST_POLL = 10;

/** Node's names for failures that come before anything is sent. */
const UNSENT = /ECONNREFUSED|ENOTFOUND|EAI_AGAIN|EHOSTUNREACH|ENETUNREACH|CONNECT_TIMEOUT/;

/** What an HTTP error means. One that is no problem document comes from a proxy or another server. */
function failure(status: number, body: string): Error {
  try {
    const problem = JSON.parse(body) as Problem;
    if (problem.code && problem.detail) return new Refused(problem);
  } catch {
    // The status says what to do.
  }
  if ([429, 502, 503, 504].includes(status)) return new Lost(`HTTP ${status} from a proxy`);
  return stranger(status);
}

function stranger(status: number): Refused {
  const detail = `HTTP ${status} from something that is not a Nemesis API; check the URL`;
  return new Refused({ status, code: "unexpected_response", detail });
}

function decode<T>(text: string): T {
  try {
    return parseExactly(text) as T;
  } catch {
    throw stranger(200);
  }
}

/** Whether a request that failed may have been carried out, as by a commit whose answer was lost. */
function inDoubt(cause: unknown): cause is Error {
  if (cause instanceof Refused) return cause.code === "database_unavailable";
  return cause instanceof Lost && !UNSENT.test(cause.message);
}

export class Rest {
  readonly url: string;
  readonly options: Settings;

  constructor(
    url: string,
    public token: string | undefined,
    { timeout = 15, patience = 120, warn = console.warn, signal }: Options,
    private readonly timeLeft: TimeLeft = () => Infinity,
  ) {
    if (!/^https?:\/\/[^/]/i.test(url.trim())) {
      throw new TypeError(`the server's URL must look like http://127.0.0.1:8080, not "${url}"`);
    }
    this.url = new URL(url).href.replace(/\/+$/, "");
    this.token = token?.trim() || undefined;
    if (this.token && !/^[!-~]+$/.test(this.token)) {
      throw new TypeError("the token has a space or a character that no token has");
    }
    this.options = { timeout, patience, warn, signal };
    if (!(timeout > 0 && patience >= 0)) {
      throw new RangeError("timeout must be a number of seconds above 0, and patience one of at least 0");
    }
  }

  /** The same, with waits short enough for a player whose clock may be running. */
  withClock(timeLeft: TimeLeft): Rest {
    return new Rest(this.url, this.token, this.options, timeLeft);
  }

  /** For a request that may start a clock before its answer arrives. */
  withTimeLimits(...milliseconds: (number | null | undefined)[]): Rest {
    return this.withClock(() => Math.min(...milliseconds.map((limit) => limit || Infinity)) / 1000);
  }

  address(path: string, query: Query = {}): string {
    const address = new URL(`${this.url}/v1${path}`);
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined) address.searchParams.set(name, String(value));
    }
    return address.href;
  }

  headers(): Record<string, string> {
    return this.token ? { Authorization: `Bearer ${this.token}` } : {};
  }

  retry(): Retry {
    return new Retry(this.url, this.options, this.timeLeft);
  }

  async get<T>(path: string, query?: Query): Promise<T> {
    return decode(await this.text(path, query));
  }

  text(path: string, query?: Query): Promise<string> {
    return this.call(this.address(path, query));
  }

  /** With `once`, a request that may have arrived is not sent again. */
  async post<T>(path: string, body: object, { query, once }: { query?: Query; once?: boolean } = {}) {
    return decode<T>(await this.call(this.address(path, query), { body: JSON.stringify(body), once }));
  }

  /** A POST with a key, by which the server knows a repeat and answers it as it did the first. */
  async create<T>(path: string, body: object): Promise<T> {
    // `randomUUID` is missing from a page that is served without TLS.
    const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
    return decode(await this.call(this.address(path), { body: JSON.stringify(body), key }));
  }

  /** A POST that the server may hold for a while before it answers. */
  async poll<T>(path: string): Promise<T> {
    const affordable = Math.floor(CLOCK_SHARE * this.timeLeft());
    const hold = Math.max(1, Math.min(LONGEST_POLL, affordable));
    return decode(await this.call(this.address(path, { wait: hold }), { body: "{}", hold }));
  }

  /** The items of a list, fetched a page at a time. With `around` there is one page. */
  async *items<T>(path: string, query: Query = {}): AsyncGenerator<T, void> {
    for (;;) {
      const page = await this.get<{ items: T[]; next: string | null }>(path, query);
      yield* page.items;
      if (page.next === null || query.around) return;
      query = { ...query, cursor: page.next };
    }
  }

  /** One try. The time-out is for silence, so a long download is not cut short. */
  async attempt(address: string, timeout: number, { body, key, hold = 0 }: Call = {}): Promise<string> {
    const silence = new AbortController();
    const watch = () => setTimeout(() => silence.abort(), 1000 * (timeout + hold));
    let watchdog = watch();
    let response: Response;
    let text = "";
    try {
      response = await fetch(address, {
        method: body ? "POST" : "GET",
        headers: {
          ...this.headers(),
          ...(body && { "Content-Type": "application/json" }),
          ...(key && { "Idempotency-Key": key }),
        },
        body,
        // A redirect would turn a POST into a GET.
        redirect: "manual",
        signal: AbortSignal.any([silence.signal, this.options.signal ?? silence.signal]),
      });
      const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
      for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
        text += piece.value;
        clearTimeout(watchdog);
        watchdog = watch();
      }
    } catch (error) {
      const { message, cause } = error as Error & { cause?: { code?: string } };
      throw silence.signal.aborted ? new Silence() : new Lost(cause?.code ?? message, { cause: error });
    } finally {
      clearTimeout(watchdog);
    }
    if (!response.ok) throw failure(response.status, text);
    return text;
  }

  private async call(address: string, call: Call = {}): Promise<string> {
    const retry = this.retry();
    for (;;) {
      try {
        return await this.attempt(address, retry.timeout, call);
      } catch (cause) {
        this.options.signal?.throwIfAborted();
        if (cause instanceof Lost && cause.message.includes("CERT")) {
          throw new Unreachable(`${this.url}: its certificate is refused: ${cause.message}`, { cause });
        }
        if (call.once && inDoubt(cause)) {
          const doubt = `POST ${address} failed, but may have been carried out: ${cause.message}`;
          throw new Unreachable(doubt, { cause });
        }
        await retry.wait(cause);
      }
    }
  }
}
