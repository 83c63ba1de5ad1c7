// The fragment of a link, as docs/page.md gives it. Links that people keep must open in every later release.

import { baseOf, bookCalled, pageData } from "./books.js";

/** @type {[View, string][]} Each view, and its tab. */
export const VIEWS = [["run", "Run"], ["compare", "Compare"], ["step", "Step"], ["chain", "Chain"], ["fixpoint", "Fixed point"], ["equations", "Equations"], ["equiv", "Equiv"]];
/** All that format 1 has. An older page would ignore anything else, and so show a different result. */
const FORMAT_1 = { keys: ["lang", "input", "view", "step", "reveal", "line", "vary"], views: ["compare", "step", "fixpoint"] };

/**
 * @param {Pick<Work, "lang" | "program"> & Partial<Session>} work
 * @param {View} view unless the work has one
 * @returns {Session}
 */
export function freshSession({ lang, program, input = "", set = "", book = "", other = "", law = "", view: own }, view) {
  return { lang, program, input, set, readings: [], book, other, other_lang: "", law, view: own ?? view, positions: {}, reveal: null, line: null, vary: "" };
}

/**
 * @param {Session} session
 * @returns {string}
 */
export function toFragment({ program, positions, ...rest }) {
  const given = Object.entries({ ...rest, step: positions[rest.view] }).map(([key, value]) => [key, String(value ?? "")]).filter(([, value]) => value);
  const version = FORMAT_1.views.includes(rest.view) && given.every(([key = ""]) => FORMAT_1.keys.includes(key)) ? "1" : "1.1";
  // The program comes last and `end` after it, so a link that was cut short can be told.
  return `#${new URLSearchParams([["v", version], ...given, ["program", program], ["end", "1"]])}`;
}

/**
 * @param {string} fragment
 * @returns {{ session?: Session, problem?: string }}
 */
export function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  /** @param {string} key */
  const text = (key) => (fields.get(key) ?? "").replace(/\r\n?/g, "\n");
  /** @param {string} digits */
  const count = (digits) => (/^\d{1,16}$/.test(digits) ? Number(digits) : null);
  if (!fragment.slice(1)) return {};
  if (!["", "1", "1.1"].includes(text("v"))) return { problem: `This link is in format ${text("v")}, which needs a newer Denote.` };
  // A definition that extends no book still needs one to be shown beside it.
  const lang = text("lang") || (text("book").trim() && (baseOf(text("book")) ?? pageData.books[0]?.name)) || "";
  if (!text("v") || !fields.has("program") || ![lang, text("other_lang") || lang].every(bookCalled)) return { problem: "This link is damaged: it lacks a program or a known dialect." };
  const view = VIEWS.find(([name]) => name === text("view"))?.[0] ?? "compare";
  const [start = null, visit = null] = text("reveal").split(",").map(count);
  /** @type {Session} */
  const session = {
    lang,
    program: text("program"),
    input: text("input"),
    set: text("set"),
    book: text("book"),
    other: text("other"),
    other_lang: text("other_lang"),
    law: text("law") === "1" ? "1" : "",
    readings: text("readings").split(",").filter((name) => name),
    view,
    positions: { [view]: count(text("step")) ?? undefined },
    reveal: start === null || visit === null ? null : [start, visit],
    line: count(text("line")),
    vary: text("vary"),
  };
  return fields.has("end") ? { session } : { session, problem: "This link may have been cut short, so check the end of the program." };
}
