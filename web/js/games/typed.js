// Requests as people type them.

/**
 * Numbers apart by spaces, commas or semicolons, with any brackets ignored.
 * @param {string} text
 */
export function numbers(text) {
  return text
    .replaceAll('−', '-')
    .split(/[\s,;()[\]]+/)
    .filter(Boolean)
    .map((word) => {
      const number = Number(word);
      if (!Number.isFinite(number)) throw new Error(`“${word}” is not a number.`);
      // It would be rounded to another number without a word.
      if (/^\d+$/.test(word) && BigInt(word) !== BigInt(number)) throw new Error(`${word} is too large.`);
      return number;
    });
}

/**
 * The numbers of `text` in lists of `size`.
 * @param {string} text
 * @param {number} size
 * @param {string} rule What one list is, for the message.
 */
export function lists(text, size, rule) {
  const all = numbers(text);
  if (all.length % size) throw new Error(`${rule}, but there are ${all.length}.`);
  return Array.from({ length: all.length / size }, (_, at) => all.slice(at * size, (at + 1) * size));
}
