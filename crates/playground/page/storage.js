// What the browser remembers for us. It may refuse, as in a private window, and the page then works without.

/** @typedef {"localStorage" | "sessionStorage"} Shelf */

/**
 * @param {Shelf} shelf
 * @param {string} key
 * @returns {string | null}
 */
export function recall(shelf, key) {
  try {
    return window[shelf].getItem(`denote.${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {Shelf} shelf
 * @param {string} key
 * @param {string} value
 */
export function retain(shelf, key, value) {
  try {
    window[shelf].setItem(`denote.${key}`, value);
  } catch {
    // Nothing depends on it.
  }
}
