// One equation at a time, forward and back.

import { equation } from "./books.js";
import { listing } from "./code.js";
import { clipped, element, fill, scrubber } from "./dom.js";
import { described } from "./editor.js";

/**
 * @param {string} now
 * @param {string | undefined} before
 * @param {boolean} isFirst
 * @returns {import("./dom.js").Child[]}
 */
function changed(now, before, isFirst) {
  if (isFirst || now === before) return [now];
  return [before !== undefined && now.length + before.length < 40 && element("del", {}, before), " ", element("mark", {}, now)];
}

/**
 * @param {State} state
 * @param {State | undefined} before
 * @returns {HTMLElement}
 */
function stateCard(state, before) {
  const entries = Object.entries(state.store).map(([name, value]) => {
    return element("span", { class: "entry" }, `${name} ↦ `, ...changed(value, before?.store[name], !before));
  });
  /** @param {string} name @param {import("./dom.js").Child[]} content */
  const row = (name, content) => element("tr", {}, element("th", { scope: "row" }, name), element("td", {}, ...content));
  const parts = Object.entries(state.parts).map(([name, value]) => row(name, changed(value, before?.parts[name], !before)));
  return element("div", { class: "card" }, element("div", { class: "caption" }, "The state afterwards"),
    element("table", { class: "state" }, row(state.store_name, entries.length ? entries : ["empty"]), ...parts));
}

/**
 * @param {Evaluation[]} expressions
 * @returns {HTMLElement | false}
 */
function expressionCard(expressions) {
  const rows = expressions.filter(({ phrase, value }) => phrase !== value).map(({ depth, phrase, value, rule }) => element("tr", {},
    element("td", {}, element("code", {}, "\u00a0".repeat(2 * Math.min(depth, 10)) + phrase)),
    element("td", {}, `= ${value ?? "error"}`),
    element("td", { class: "caption" }, element("code", {}, rule))));
  return rows.length > 0 && element("div", { class: "card" }, element("div", { class: "caption" }, "Inside the expression"), element("table", { class: "state" }, ...rows));
}

/**
 * @param {Step | Fold} line
 * @returns {string}
 */
function headline(line) {
  if (line.kind === "fold") return line.turns ? `${line.turns} more turns of the loop are folded` : `${line.equations} more equations are left out`;
  const result = [line.clause, ...line.changes].filter((part) => part).join(", ");
  return result ? `${line.rule}: ${clipped(result, 120)}` : line.rule;
}

/**
 * @param {Work} work
 * @param {Trace} result
 * @param {number | null} start where to open; by default at the revealed step, or else the first
 * @param {(position: number) => void} moved
 * @returns {HTMLElement}
 */
export function stepView({ program, lang }, { trace, outcome, meaning, error }, start, moved) {
  const [heading, body] = [element("h2", { id: "headline", "aria-live": "polite" }), element("div", { class: "pair stepping" })];
  /** @param {number} position */
  const show = (position) => {
    const line = trace[position];
    if (!line) return "";
    const before = trace.slice(0, position).findLast((earlier) => earlier.state)?.state ?? undefined;
    const ending = position === trace.length - 1 && element("div", { class: "card", id: "ending" },
      element("strong", { class: outcome === "finished" ? "good" : "bad" }, outcome), meaning === null ? "" : `: the meaning is ${clipped(meaning, 400)}`,
      error && element("div", {}, ...described(error)));
    fill(heading, headline(line));
    heading.className = line.kind === "step" && line.failed ? "bad" : "";
    fill(body,
      element("div", { class: "stack" }, element("div", { class: "card" }, listing(program, lang, [line.range])), line.kind === "step" && expressionCard(line.expressions)),
      element("div", { class: "stack" }, line.state && stateCard(line.state, before), ending, line.kind === "step" && equation(line.rule)));
    moved(position);
    return `${position + 1} of ${trace.length}`;
  };
  const revealed = trace.findIndex((line) => line.kind === "step" && line.revealed);
  return element("div", {}, scrubber("Position in the trace", trace.length - 1, start ?? revealed, show), heading, body);
}
