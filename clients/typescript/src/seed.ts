/** A spec's seed has up to 64 bits, and a JavaScript number holds only 53. */

import type { Spec } from "./wire.js";

/** `spec` as JSON can carry it: a seed that no number holds exactly becomes a decimal string. */
export function withExactSeed(spec: Spec): Spec {
  const { seed } = spec;
  if (typeof seed === "number" && Math.abs(seed) > Number.MAX_SAFE_INTEGER) {
    throw new RangeError(`the seed ${seed} may have lost digits as a number; give a bigint or a string`);
  }
  if (typeof seed !== "bigint") return spec;
  return { ...spec, seed: Number.isSafeInteger(Number(seed)) ? Number(seed) : String(seed) };
}

/** `JSON.parse`, except that a seed which no number holds exactly is read as a decimal string. */
export function parseExactly(text: string): unknown {
  // Inside a string a quote has a backslash before it, so this finds only fields.
  const quoted = text.replace(
    /([{,]\s*"seed":\s*)(\d{16,})(?=\s*[,}])/g,
    (field, name: string, digits: string) =>
      Number.isSafeInteger(Number(digits)) ? field : `${name}"${digits}"`,
  );
  return JSON.parse(quoted);
}
