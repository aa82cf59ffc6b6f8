// JSON in the browser's storage. Where that is blocked or full, the app works until the next reload.

/** @typedef {'localStorage' | 'sessionStorage'} Area */

/** @type {(area: Area, key: string) => any} */
export function recall(area, key) {
  try {
    return JSON.parse(window[area].getItem(`nemesis.${key}`) ?? 'null');
  } catch {
    return null;
  }
}

/** @type {(area: Area, key: string, value: unknown) => void} */
export function remember(area, key, value) {
  try {
    if (value == null) window[area].removeItem(`nemesis.${key}`);
    else window[area].setItem(`nemesis.${key}`, JSON.stringify(value));
  } catch {
    // The caller keeps its own copy.
  }
}
