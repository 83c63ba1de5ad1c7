// One message at a time, which floats, so that nothing moves when it comes or goes.

import { button, byId, element, fill, sentence } from "./dom.js";

export function dismiss() {
  fill(byId("notice", HTMLElement));
}

/**
 * @param {string} text
 * @param {...HTMLElement} offers
 */
export function notify(text, ...offers) {
  const close = button("×", dismiss, "close");
  close.setAttribute("aria-label", "Dismiss");
  fill(byId("notice", HTMLElement), element("p", {}, ...sentence(text)), ...offers, close);
}
