// A picture of the approximants, with a slider for k.

import { formula } from "./books.js";
import { listing } from "./code.js";
import { clipped, element, fill, scrubber } from "./dom.js";

const STATES = {
  finished: { sign: "●", words: "defined" },
  error: { sign: "!", words: "defined, as an error" },
  unknown: { sign: "?", words: "not defined yet" },
  diverges: { sign: "⊥", words: "proved never defined" },
};
/** Over one variable, this many approximants are stacked. */
const STACKED = 8;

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
 * @returns {keyof STATES}
 */
function stateAt(row, k) {
  if (row.defined_at !== null && row.defined_at <= k) return row.error === null ? "finished" : "error";
  return row.outcome === "diverges" ? "diverges" : "unknown";
}

/**
 * @param {Record<string, string | null>} store
 * @returns {string}
 */
function bindings(store) {
  return Object.entries(store).flatMap(([name, value]) => (value === null ? [] : [`${name} ↦ ${clipped(value, 24)}`])).slice(0, 8).join(", ");
}

/**
 * @param {Row} row
 * @returns {string}
 */
function maps(row) {
  return `{${bindings(row.start)}} gives ${row.error === null ? `{${bindings(row.store)}}` : `the error '${row.error}'`}`;
}

/**
 * @param {Row} row
 * @param {number} k
 * @param {boolean} isCurrent
 * @returns {HTMLElement}
 */
function cell(row, k, isCurrent) {
  const state = stateAt(row, k);
  const length = row.answer?.lengths[k] ?? row.answer?.lengths.at(-1) ?? 0;
  const prefix = length ? `${clipped(row.answer?.values.slice(0, length).join(", ") ?? "", 16)}, ` : "";
  const words = state === "finished" || state === "error" ? maps(row) : `{${bindings(row.start)}}: ${STATES[state].words}`;
  const fresh = isCurrent && row.defined_at === k ? " fresh" : "";
  return element("td", { class: `cell ${state}${fresh}`, title: words, "aria-label": prefix + words }, prefix + STATES[state].sign);
}

/**
 * @param {Approximants} table
 * @param {number} k
 * @returns {HTMLElement}
 */
function picture({ rows, varied }, k) {
  const across = varied.at(-1) ?? "";
  const columns = [...new Set(rows.map((row) => row.start[across] ?? ""))];
  /** @param {string} name @param {Row[]} cells @param {number} at */
  const line = (name, cells, at) => element("tr", { class: at < k ? "earlier" : "" }, element("th", { scope: "row" }, name), ...cells.map((row) => cell(row, at, at === k)));
  const lines = [];
  if (varied.length < 2) {
    for (let at = Math.max(k - STACKED + 1, 0); at <= k; at++) lines.push(line(approximant(at), rows, at));
  } else {
    for (let first = 0; first < rows.length; first += columns.length) {
      const name = varied.slice(0, -1).map((variable) => `${variable} = ${rows[first]?.start[variable]}`).join(", ");
      lines.push(line(name, rows.slice(first, first + columns.length), k));
    }
  }
  const heading = element("tr", {}, element("th", {}, across && `${across} =`), ...columns.map((value) => element("th", { scope: "col" }, value)));
  return element("table", { class: "picture" }, heading, ...lines);
}

/**
 * @param {Work} work
 * @param {Approximants} table
 * @param {number | null} start
 * @param {(k: number) => void} moved
 * @returns {HTMLElement}
 */
export function fixpointView({ program, lang }, table, start, moved) {
  const [heading, drawing, news] = [element("h2", { id: "headline", "aria-live": "polite" }), element("div", { class: "scroll", tabindex: "0" }), element("div")];
  /** @param {number} k */
  const show = (k) => {
    const defined = table.rows.filter((row) => row.defined_at !== null && row.defined_at <= k);
    fill(heading, `${approximant(k)} is defined on ${defined.length} of ${table.rows.length} start states`);
    fill(drawing, picture(table, k));
    fill(news, ...defined.filter((row) => row.defined_at === k).slice(0, 6).map((row) => element("p", {}, element("span", { class: "caption" }, "New: "), maps(row))));
    moved(k);
    return `k = ${k}`;
  };
  const legend = Object.entries(STATES).map(([state, { sign, words }]) => element("li", {}, element("span", { class: `cell ${state}` }, sign), ` ${words}`));
  return element("div", {}, scrubber("The approximant k", table.depth, start ?? Math.min(table.depth, table.varied.length > 1 ? 1 : 3), show), heading,
    element("div", { class: "pair" },
      element("div", {}, drawing, element("ul", { class: "legend" }, ...legend), news),
      element("div", { class: "stack" },
        element("div", { class: "card" }, element("div", { class: "caption" }, "The loop's functional, whose least fixed point is its meaning"), formula(table.functional)),
        element("div", { class: "card" }, listing(program, lang, [table.range])))));
}
