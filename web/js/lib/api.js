// Calls to the server, and what its refusals look like.

import { parseKeepingSeeds } from './json.js';
import { session } from './session.js';

/** @import { Catalog, Match } from './types.js' */

/** A problem document, or status 0 if no answer came. */
export class Problem extends Error {
  /** @param {{status: number, code?: string, detail: string, retry_after?: number}} document */
  constructor({ status, code, detail, retry_after }) {
    super(detail);
    this.status = status;
    this.code = code;
    this.retryAfter = retry_after;
  }

  /** Whether sending the same again may succeed. */
  get transient() {
    return [0, 408, 502, 503, 504].includes(this.status) || this.retryAfter !== undefined;
  }
}

/** Longer than any wait that the app asks the server for. A dead connection can otherwise hang for minutes. */
const TIMEOUT_MS = 60_000;

/** @typedef {{body?: unknown, token?: string, signal?: AbortSignal, timeout?: number, idempotencyKey?: string, as?: 'blob' | 'text'}} Options */

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} [options] A `body` that is a Blob goes as it is, any other as JSON.
 * @returns {Promise<any>}
 */
export async function call(method, path, options = {}) {
  const { body, signal, idempotencyKey, token = session.player?.token, timeout = TIMEOUT_MS } = options;
  const json = body !== undefined && !(body instanceof Blob);
  let response, content;
  try {
    response = await fetch(path, {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(idempotencyKey && { 'idempotency-key': idempotencyKey }),
        ...(json && { 'content-type': 'application/json' }),
      },
      body: json ? JSON.stringify(body) : /** @type {Blob | undefined} */ (body),
      signal: AbortSignal.any([AbortSignal.timeout(timeout), ...(signal ? [signal] : [])]),
    });
    content = await (response.ok && options.as === 'blob' ? response.blob() : response.text());
  } catch {
    signal?.throwIfAborted();
    throw new Problem({ status: 0, detail: 'The server cannot be reached.' });
  }
  if (response.ok) return options.as ? content : parseKeepingSeeds(String(content) || 'null');

  const { status } = response;
  const documented = response.headers.get('content-type')?.includes('problem+json');
  const problem = new Problem(
    documented ? JSON.parse(String(content)) : { status, detail: `The server answered ${status}.` },
  );
  if (problem.code === 'invalid_token' && !options.token) {
    // A revoked token must not shut its owner out of the public pages.
    if (token === session.player?.token) session.lapse();
    if (method === 'GET' && token) return call(method, path, options);
  }
  throw problem;
}

/** @type {(path: string, options?: Options) => Promise<any>} */
export const get = (path, options) => call('GET', path, options);

/** @type {(path: string, body?: unknown, options?: Options) => Promise<any>} */
export const post = (path, body, options) => call('POST', path, { ...options, body });

/**
 * `path` with the parameters that have a value.
 * @param {string} path
 * @param {Record<string, string | number | null | undefined>} parameters
 */
export function withQuery(path, parameters) {
  const url = new URL(path, location.origin);
  for (const [name, value] of Object.entries(parameters)) {
    if (value != null && value !== '') url.searchParams.set(name, String(value));
  }
  return url.pathname + url.search;
}

/**
 * Every item of a list, or of its first pages.
 * @type {(path: string, signal?: AbortSignal, pages?: number) => Promise<any[]>}
 */
export async function everything(path, signal, pages = Infinity) {
  const items = [];
  for (let cursor; cursor !== null && pages-- > 0;) {
    const page = await get(withQuery(path, { cursor }), { signal });
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

/** @type {(ms: number) => Promise<void>} */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** @param {number} failures The pause grows with them, and is jittered so that a class does not return at once. */
export const backOff = (failures) => sleep(Math.min(250 * 2 ** failures, 4000) * (0.5 + Math.random() / 2));

/**
 * Repeats `attempt`, which must be safe to repeat, until it is answered or refused for good.
 * @template T
 * @param {() => Promise<T>} attempt
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function retrying(attempt, signal) {
  for (let failures = 0; ; failures++) {
    signal.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof Problem && error.transient)) throw error;
      await (error.retryAfter ? sleep(1000 * error.retryAfter) : backOff(failures));
    }
  }
}

const CREATION_TRIES = 3;

/** @type {{request: string, key: string} | undefined} The latest creation that got no answer. */
let unanswered;

/**
 * Creates a match once, however often its answer is lost: each try, and a later call with the same
 * body, carries the same key. A second match could cost an attempt in a tournament.
 * @param {object} body What `POST /v1/matches` takes.
 * @returns {Promise<Match>}
 */
export async function createMatch(body) {
  const request = JSON.stringify(body);
  // `crypto.randomUUID` is missing on a server that a class reaches without HTTPS.
  if (unanswered?.request !== request)
    unanswered = { request, key: crypto.getRandomValues(new Uint32Array(4)).join('-') };
  const { key } = unanswered;
  for (let tries = 1; ; tries++) {
    try {
      const match = await post('/v1/matches', body, { idempotencyKey: key, timeout: 20_000 });
      unanswered = undefined;
      return match;
    } catch (error) {
      const lost = error instanceof Problem && error.transient && error.status !== 429;
      if (!lost || tries === CREATION_TRIES) throw error;
      await backOff(tries);
    }
  }
}

/** @type {Catalog | undefined} */
let known;

/** @returns {Promise<Catalog>} */
export const catalog = async () => (known ??= await get('/v1/catalog'));
