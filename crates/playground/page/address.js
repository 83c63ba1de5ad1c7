// Keeps the work in the address. Browsers drop or refuse a flood of address changes, so it follows at a distance,
// and the tab's storage covers a reload in between.

import { recall, retain } from "./storage.js";

/** Safari allows 100 changes in 30 seconds. */
const ADDRESS_PAUSE_MS = 400;

let wantedFragment = "";
let addressTimer = 0;

/** @param {"replaceState" | "pushState"} how */
function writeAddress(how) {
  clearTimeout(addressTimer);
  addressTimer = 0;
  try {
    history[how](null, "", wantedFragment);
  } catch {
    // The storage has the work, and the next change tries again.
  }
}

/** @param {string} fragment */
export function saveSoon(fragment) {
  wantedFragment = fragment;
  retain("sessionStorage", "work", fragment);
  addressTimer ||= setTimeout(writeAddress, ADDRESS_PAUSE_MS, "replaceState");
}

/**
 * Leaves the present work in the browser's history, where Back finds it even after a reload.
 * @param {string} fragment the work that takes its place
 */
export function saveAsNew(fragment) {
  writeAddress("replaceState");
  wantedFragment = fragment;
  writeAddress("pushState");
}

/** @returns {string} the address's fragment, or after a reload the work that may not have reached it yet */
export function latestFragment() {
  const isReload = performance.getEntriesByType("navigation").some((entry) => "type" in entry && entry.type === "reload");
  return (isReload && recall("sessionStorage", "work")) || location.hash;
}
