// A picture of the approximants, with a slider for k.

import { formula } from "./books.js";
import { bringIntoView, card, clipped, element, fill, onPaper } from "./dom.js";
import { scrubber } from "./scrubber.js";

const KINDS = {
  finished: { sign: "↦", words: "defined" },
  error: { sign: "!", words: "an error" },
  later: { sign: "⊥", words: "not defined yet" },
  diverges: { sign: "⊥", words: "proved never defined" },
  limit: { sign: "⊥?", words: "no result within the limits" },
};
/** Over one variable with at most this many values, earlier approximants stand above the present one. */
const STACKED_STARTS = 9;
const STACKED = 4;
const LINES_A_CELL = 3;

/**
 * @param {number} k
 * @returns {string}
 */
function approximant(k) {
  return `Φ${Array.from(String(k), (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]).join("")}(⊥)`;
}

/**
 * @param {Row} row
 * @param {number} k
 * @returns {keyof KINDS}
 */
function kindAt(row, k) {
  if (row.defined_at !== null && row.defined_at <= k) return row.error === null ? "finished" : "error";
  if (row.outcome === "diverges") return "diverges";
  // A lazy answer tells how many unfoldings its run got through.
  return row.defined_at === null && k > 0 && k >= (row.answer?.lengths.length ?? 0) - 1 ? "limit" : "later";
}

/**
 * @param {Variables} store
 * @param {string[]} names
 * @param {number} length
 * @returns {string[]}
 */
function bindings(store, names, length) {
  return names.flatMap((name) => (store[name] ? [`${name} ↦ ${clipped(store[name], length)}`] : []));
}

/**
 * The variables that a cell has room for: those whose results differ between start states, and the varied ones that the loop changes.
 * @param {Approximants} table
 * @returns {string[]}
 */
function tellingNames({ rows, varied }) {
  const finished = rows.filter((row) => row.outcome === "finished");
  const stores = finished.map((row) => row.store);
  const names = [...new Set(stores.flatMap(Object.keys))];
  const differing = names.filter((name) => stores.some((store) => store[name] !== stores[0]?.[name]));
  const results = differing.filter((name) => !varied.includes(name));
  const changed = varied.filter((name) => finished.some(({ start, store }) => store[name] !== start[name]));
  return [...new Set([...([results, differing, names].find((some) => some.length) ?? []), ...changed])];
}

/**
 * What the k-th approximant gives on a start state, a line for each part.
 * @param {Row} row
 * @param {number} k
 * @param {string[]} names
 * @param {number} length
 * @returns {string[]}
 */
function valueAt(row, k, names, length) {
  const [kind, { answer }] = [kindAt(row, k), row];
  const known = answer?.values.slice(0, answer.lengths[k] ?? answer.lengths.at(-1) ?? 0).join(", ");
  if (kind !== "finished" && kind !== "error") return [known ? `(${clipped(known, length)}, ${KINDS[kind].sign})` : KINDS[kind].sign];
  const written = known || row.output.trim().replace(/\s+/g, " ");
  const result = row.error === null ? bindings(row.store, names, length) : [`! ${row.error}`];
  return written ? [`writes ${clipped(written, length)}`, ...result] : result.length ? result : ["{}"];
}

/**
 * @param {Row} row
 * @returns {string}
 */
function startState({ start }) {
  return `{${bindings(start, Object.keys(start), 40).join(", ")}}`;
}

/**
 * @param {Row} row
 * @param {number} k
 * @returns {string}
 */
function wholeValue(row, k) {
  return valueAt(row, k, Object.keys(row.store), 200).join(", ");
}

/**
 * @param {Row} row
 * @param {number} k
 * @param {string[]} names
 * @returns {HTMLElement}
 */
function cell(row, k, names) {
  const [kind, lines] = [kindAt(row, k), valueAt(row, k, names, 20)];
  const title = `From ${startState(row)}: ${wholeValue(row, k)} (${KINDS[kind].words})`;
  const shown = lines.length > LINES_A_CELL ? [...lines.slice(0, LINES_A_CELL - 1), `${lines[LINES_A_CELL - 1]} …`] : lines;
  return element("td", { class: `cell ${kind}${row.defined_at === k ? " fresh" : ""}`, title }, shown.join("\n"), row.improper.length > 0 && " *");
}

/**
 * @param {Approximants} table
 * @param {number} k
 * @param {string[]} names
 * @returns {HTMLElement}
 */
function picture({ rows, varied }, k, names) {
  const across = varied.at(-1) ?? "";
  /** @param {Row} row */
  const startOf = (row) => element("th", { scope: "col" }, across ? `${across} = ${row.start[across]}` : "the state reached");
  if (varied.length < 2 && rows.length > STACKED_STARTS) {
    // Too many for one line, so they wrap, and the frontier stays on the screen.
    const tile = (/** @type {Row} */ row) => element("table", {}, element("tr", {}, startOf(row)), element("tr", { class: "present" }, cell(row, k, names)));
    const tiles = element("div", { class: "picture tiles" });
    for (const row of rows) tiles.append(tile(row));
    return tiles;
  }
  /** @param {string} name @param {Row[]} starts @param {number} at */
  const line = (name, starts, at) => element("tr", { class: at === k ? "present" : "" }, element("th", { scope: "row" }, name), ...starts.map((row) => cell(row, at, names)));
  const width = new Set(rows.map((row) => row.start[across])).size;
  const lines = [];
  if (varied.length < 2) {
    for (let at = Math.max(k - STACKED + 1, 0); at <= k; at++) lines.push(line(approximant(at), rows, at));
  } else {
    for (let first = 0; first < rows.length; first += width) {
      const name = varied.slice(0, -1).map((variable) => `${variable} = ${rows[first]?.start[variable]}`).join(", ");
      lines.push(line(name, rows.slice(first, first + width), k));
    }
  }
  return element("table", { class: "picture" }, element("tr", {}, element("th", { scope: "row" }), ...rows.slice(0, width).map(startOf)), ...lines);
}

/**
 * @param {Approximants} table
 * @param {Stage} stage
 * @param {HTMLElement | null} choices what chooses the loop and the start states
 * @returns {HTMLElement}
 */
export function fixpointView(table, stage, choices) {
  const [heading, drawing] = [element("h2", { id: "headline", "aria-live": "polite" }), element("div", { class: "scroll yields", tabindex: "0" })];
  const names = tellingNames(table);
  /** @param {number} k */
  const show = (k) => {
    const defined = table.rows.filter((row) => row.defined_at !== null && row.defined_at <= k);
    fill(heading, `${approximant(k)} is defined on ${defined.length} of ${table.rows.length} start states`);
    fill(drawing, picture(table, k, names));
    requestAnimationFrame(() => {
      const frontier = Array.from(drawing.querySelectorAll(".present .fresh")).at(-1) ?? drawing.querySelector(".present .cell");
      bringIntoView(drawing, frontier?.closest(".tiles table") ?? frontier);
    });
    stage.moved(k);
    return `k = ${k}`;
  };
  const used = new Set(table.rows.flatMap((row) => [kindAt(row, 0), kindAt(row, table.depth)]));
  const legend = Object.entries(KINDS).map(([kind, { sign, words }]) => {
    return used.has(/** @type {keyof KINDS} */ (kind)) && element("li", {}, element("span", { class: `cell ${kind}` }, sign), ` ${words}`);
  });
  stage.highlight([table.range]);
  return element("div", { class: "column" },
    scrubber("The approximant k", table.depth, stage.position ?? Math.min(table.depth, table.varied.length > 1 ? 1 : 3), show).controls, heading, drawing,
    element("div", { class: "controls spread" }, element("ul", { class: "legend" }, ...legend), choices),
    table.rows.some((row) => row.improper.length) && element("p", { class: "notes" }, "* The variable's type does not allow this value, so no run could start like this."),
    ...table.notes.map((note) => element("p", { class: "notes" }, note)),
    card("The functional, whose least fixed point is the meaning", "equation", formula(table.functional),
      element("div", { class: "notes" }, `The start states vary this one: ${clipped(table.reached, 300)}`)),
    onPaper(["Start state", "First defined in", "Result"], table.rows.map((row) => [
      startState(row), row.defined_at === null ? KINDS[kindAt(row, Infinity)].words : approximant(row.defined_at), wholeValue(row, Infinity),
    ])));
}
