// A plain run: what the program wrote, and how it ended.

import { equation } from "./books.js";
import { card, clipped, counted, described, element } from "./dom.js";

const MOST_OUTPUT = 50_000;

/**
 * @param {string} outcome
 * @returns {HTMLElement}
 */
export function outcomeWord(outcome) {
  return element("strong", { class: outcome === "finished" ? "good" : "bad" }, outcome);
}

/**
 * @param {Variables} store
 * @returns {import("./dom.js").Child[]}
 */
export function variables(store) {
  const entries = Object.entries(store).flatMap(([name, value]) => (value === null ? [] : [`${name} ↦ ${clipped(value, 200)}`]));
  return entries.length ? entries.map((entry) => element("span", { class: "entry" }, entry)) : ["No variable has a value."];
}

/**
 * Why there is no answer.
 * @param {Answer} answer
 * @param {Book} book
 * @returns {HTMLElement}
 */
export function stopped({ outcome = "", error }, book) {
  const heading = { limit: "Limit", rejected: `This is not a program of ${book.name} yet`, unloadable: "Your equations have a mistake" }[outcome] ?? "Nothing to show";
  const hint = /has no loop/.test(error?.message ?? "") && element("p", {}, "Pick an example with one, such as Factorial.");
  return element("div", { id: "stopped" }, element("h2", {}, heading), error && element("div", {}, ...described(error)), hint);
}

/**
 * @param {Run} run
 * @param {Stage} stage
 * @returns {HTMLElement}
 */
export function runView({ outcome, output, meaning, steps, store, error, notes }, stage) {
  stage.highlight(error?.range ? [error.range] : []);
  const written = output ? element("pre", { id: "output" }, output.slice(0, MOST_OUTPUT)) : element("p", { class: "notes" }, "The program wrote nothing.");
  const isCut = output.length > MOST_OUTPUT;
  return element("div", { class: "column" },
    element("h2", { id: "headline" }, outcomeWord(outcome), steps > 0 && element("span", { class: "caption" }, ` after ${counted(steps, "step")}`)),
    error && element("div", { id: "ending" }, ...described(error)),
    stage.book.writes && card(isCut ? `Output: the first ${counted(MOST_OUTPUT, "character")}` : "Output", "yields", written),
    element("div", { class: "pair yields" },
      card("The variables at the end", "state", ...variables(store)),
      card("The meaning", "formula", clipped(meaning ?? "It is not known within the limits.", 2000))),
    equation(error?.rule ?? stage.book.program_rule, stage),
    ...notes.map((note) => element("div", { class: "notes" }, ...described(note))));
}
