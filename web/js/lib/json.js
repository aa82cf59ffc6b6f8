// JSON in and out.

/**
 * A seed may have 64 bits, and `JSON.parse` would round it to 53. A long one is read as a string of
 * digits, which the server takes too.
 * @param {string} text
 */
export const parseKeepingSeeds = (text) =>
  JSON.parse(text.replace(/("seed"\s*:\s*)(\d{16,})(?=\s*[,}])/g, '$1"$2"'));

/**
 * JSON with short lists and objects on one line.
 * @param {unknown} value
 * @returns {string}
 */
export function prettyJson(value, indent = '') {
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const list = Array.isArray(value);
  const parts = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (list ? '' : `${JSON.stringify(key)}: `) + prettyJson(item, `${indent}  `));
  const [open, close] = list ? '[]' : '{}';
  const line = open + parts.join(', ') + close;
  if (line.length + indent.length < 30 || (list && typeof value[0] !== 'object')) return line;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}
