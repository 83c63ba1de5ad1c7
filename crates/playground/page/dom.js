// Builds elements. Strings always become text nodes, so nothing a user wrote can become markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  fill(node, ...children);
  return node;
}

/**
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const node = document.getElementById(id);
  if (!(node instanceof kind)) throw new Error(`the page has no #${id}`);
  return node;
}

/**
 * @param {string} label
 * @param {() => void} action
 * @param {string} [className]
 * @returns {HTMLButtonElement}
 */
export function button(label, action, className = "") {
  const node = element("button", { type: "button", class: className }, label);
  node.addEventListener("click", action);
  return node;
}

/**
 * A slider from 0 to `last`, between two buttons. The arrow keys move it wherever they are not typing.
 * @param {string} label
 * @param {number} last
 * @param {number} start
 * @param {(position: number) => string} show draws a position, and names it
 * @returns {HTMLElement}
 */
export function scrubber(label, last, start, show) {
  const slider = element("input", { type: "range", min: "0", max: String(last), "aria-label": label });
  const name = element("output");
  const back = button("← Back", () => move(slider.valueAsNumber - 1));
  const forward = button("Forward →", () => move(slider.valueAsNumber + 1));
  /** @param {number} wanted */
  function move(wanted) {
    const position = Math.min(Math.max(wanted, 0), last);
    slider.value = String(position);
    name.value = show(position);
    slider.setAttribute("aria-valuetext", name.value);
    back.setAttribute("aria-disabled", String(position === 0));
    forward.setAttribute("aria-disabled", String(position === last));
  }
  slider.addEventListener("input", () => move(slider.valueAsNumber));
  document.onkeydown = (event) => {
    const now = slider.valueAsNumber;
    const target = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: last }[event.key];
    const taken = event.target instanceof Element && event.target.matches("input, textarea, select, [role=tab]");
    if (target === undefined || taken || event.altKey || event.ctrlKey || event.metaKey || !slider.isConnected) return;
    event.preventDefault();
    move(target);
  };
  move(start);
  return element("div", { class: "controls" }, back, forward, slider, name);
}

/**
 * A sentence, in which backquotes set off program text.
 * @param {string} text
 * @returns {Child[]}
 */
export function sentence(text) {
  return text.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

/**
 * @param {string} text
 * @param {number} length
 * @returns {string}
 */
export function clipped(text, length) {
  return text.length > length ? `${Array.from(text.slice(0, length)).slice(0, -1).join("")}…` : text;
}
