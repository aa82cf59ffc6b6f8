// Calls to the server, and what its refusals look like.

import { session } from './session.js';

/** @import { Catalog } from './types.js' */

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

/** @typedef {{body?: unknown, token?: string, signal?: AbortSignal, timeout?: number, as?: 'blob' | 'text'}} Options */

/**
 * @param {string} method
 * @param {string} path
 * @param {Options} [options] A `body` that is a Blob goes as it is, any other as JSON.
 * @returns {Promise<any>}
 */
export async function call(method, path, options = {}) {
  const { body, signal, token = session.player?.token, timeout = TIMEOUT_MS } = options;
  const json = body !== undefined && !(body instanceof Blob);
  let response, content;
  try {
    response = await fetch(path, {
      method,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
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
  if (response.ok) return options.as ? content : JSON.parse(String(content) || 'null');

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
 * Every item of a list.
 * @type {(path: string, signal?: AbortSignal) => Promise<any[]>}
 */
export async function everything(path, signal) {
  const items = [];
  for (let cursor; cursor !== null;) {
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

/** @type {Catalog | undefined} */
let known;

/** @returns {Promise<Catalog>} */
export const catalog = async () => (known ??= await get('/v1/catalog'));
