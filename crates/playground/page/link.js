// The fragment of a link. Version 1 is URL-encoded pairs: v, lang, program and input, and optionally
// view, step, reveal, line and vary. Links that people keep must open in every later release.

import { bookCalled } from "./books.js";

/** @type {View[]} */
export const VIEWS = ["compare", "step", "fixpoint"];

/**
 * @param {Work} work
 * @param {View} view
 * @returns {Session}
 */
export function freshSession({ lang, program, input }, view) {
  return { lang, program, input, view, step: null, reveal: null, line: null, vary: "" };
}

/**
 * @param {Session} session
 * @returns {string}
 */
export function toFragment({ program, ...rest }) {
  // The program comes last and `end` after it, so a link that was cut short can be told.
  const given = Object.entries(rest).filter(([, value]) => value !== null && value !== "");
  return `#${new URLSearchParams([["v", "1"], ...given.map(([name, value]) => [name, String(value)]), ["program", program], ["end", "1"]])}`;
}

/**
 * @param {string} fragment
 * @returns {{ session?: Session, problem?: string }}
 */
export function fromFragment(fragment) {
  const fields = new URLSearchParams(fragment.slice(1));
  const [version, lang, program] = [fields.get("v"), fields.get("lang") ?? "", fields.get("program")];
  if (fields.size === 0) return {};
  if (version !== null && version !== "1") return { problem: `This link is in format ${version}, which needs a newer Denote.` };
  if (version === null || program === null || !bookCalled(lang)) return { problem: "This link is damaged: it lacks a program or a known dialect." };
  /** @param {string | null | undefined} text */
  const count = (text) => (text && /^\d{1,15}$/.test(text) ? Number(text) : null);
  const [start = null, visit = null] = (fields.get("reveal") ?? "").split(",").map(count);
  const session = {
    ...freshSession({ lang, program: program.replace(/\r\n?/g, "\n"), input: fields.get("input") ?? "" }, VIEWS.find((view) => view === fields.get("view")) ?? "compare"),
    step: count(fields.get("step")),
    reveal: start === null || visit === null ? null : /** @type {Extent} */ ([start, visit]),
    line: count(fields.get("line")),
    vary: fields.get("vary") ?? "",
  };
  return fields.has("end") ? { session } : { session, problem: "This link may have been cut short, so check the end of the program." };
}
