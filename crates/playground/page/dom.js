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
 * @param {string} caption
 * @param {string} className
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function card(caption, className, ...children) {
  return element("div", { class: `card ${className}` }, element("div", { class: "caption" }, caption), ...children);
}

/**
 * A table that shows only in print, where there is no slider.
 * @param {string[]} titles
 * @param {Child[][]} rows
 * @param {...Child} after
 * @returns {HTMLElement}
 */
export function onPaper(titles, rows, ...after) {
  const head = element("thead", {}, element("tr", {}, ...titles.map((title) => element("th", {}, title))));
  const body = element("tbody", {}, ...rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell)))));
  return element("div", { class: "paper" }, element("table", {}, head, body), ...after);
}

/**
 * Scrolls `frame`, and nothing around it, so that `target` shows. If it has to move, it centres the target.
 * @param {Element} frame
 * @param {Element | null | undefined} target
 */
export function bringIntoView(frame, target) {
  if (!target) return;
  const [outer, inner] = [frame.getBoundingClientRect(), target.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) frame.scrollTop += inner.top - outer.top - Math.max(outer.height - inner.height, 0) / 2;
  if (inner.left < outer.left || inner.right > outer.right) frame.scrollLeft += inner.left - outer.left - Math.max(outer.width - inner.width, 0) / 2;
}

/**
 * A sentence, in which backquotes set off program text. Where it names an option of the command line, the page has a control.
 * @param {string} text
 * @returns {Child[]}
 */
export function sentence(text) {
  const reworded = text.replace(/(?:try )?`--lang (\w+)`/, "choose $1 as the dialect").replace(/`--reading ([\w-]+)`/g, "`$1`");
  return reworded.split("`").map((piece, index) => (index % 2 ? element("code", {}, piece) : piece));
}

/**
 * @param {string} text
 * @param {number} length
 * @returns {string}
 */
export function clipped(text, length) {
  return text.length > length ? `${Array.from(text.slice(0, length)).slice(0, -1).join("")}…` : text;
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string}
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {Problem} problem
 * @returns {Child[]}
 */
export function described({ line, message, range, notes = [] }) {
  const isPlaced = line !== undefined && (range?.[1] !== 0 || line > 1);
  const hints = notes.map((note) => element("div", { class: "notes" }, ...sentence(note)));
  return [isPlaced && element("strong", {}, `Line ${line}: `), ...sentence(message), ...hints];
}
