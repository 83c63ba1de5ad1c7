// A slider between two buttons, which keys and a presenter's clicker also move.

import { button, element } from "./dom.js";

/**
 * Whether the element that has the focus needs this key itself.
 * @param {KeyboardEvent} event
 * @returns {boolean}
 */
function isTaken({ key, target, altKey, ctrlKey, metaKey, shiftKey }) {
  if (altKey || ctrlKey || metaKey || shiftKey) return true;
  // A clicker sends these wherever the lecturer last clicked.
  if (key.startsWith("Page")) return false;
  return target instanceof Element && target.matches("input, textarea, select, [role=tab]");
}

/**
 * @param {string} label
 * @param {number} last
 * @param {number} start
 * @param {(position: number) => string} show draws a position from 0 to `last`, and names it
 * @returns {{ controls: HTMLElement, move: (position: number) => void }}
 */
export function scrubber(label, last, start, show) {
  const slider = element("input", { type: "range", min: "0", max: String(last), "aria-label": label });
  const name = element("output");
  const back = button("← Back", () => move(slider.valueAsNumber - 1));
  const forward = button("Forward →", () => move(slider.valueAsNumber + 1));
  /** @param {number} wanted */
  function move(wanted) {
    const position = Math.max(Math.min(wanted, last), 0);
    slider.value = String(position);
    name.value = show(position);
    slider.setAttribute("aria-valuetext", name.value);
    back.setAttribute("aria-disabled", String(position === 0));
    forward.setAttribute("aria-disabled", String(position === last));
  }
  slider.addEventListener("input", () => move(slider.valueAsNumber));
  document.onkeydown = (event) => {
    const now = slider.valueAsNumber;
    const target = { ArrowLeft: now - 1, PageUp: now - 1, ArrowRight: now + 1, PageDown: now + 1, Home: 0, End: last }[event.key];
    if (target === undefined || isTaken(event) || !slider.isConnected || slider.closest("[inert]")) return;
    event.preventDefault();
    move(target);
  };
  move(start);
  return { controls: element("div", { class: "controls scrubber" }, back, forward, slider, name), move };
}
