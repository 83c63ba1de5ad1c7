// The one copy of the user's work. Every change goes through here, to be undone, saved and shown.

import { latestFragment, saveAsNew, saveSoon } from "./address.js";
import { pageData } from "./books.js";
import { button } from "./dom.js";
import { freshSession, fromFragment, toFragment } from "./link.js";
import { dismiss, notify } from "./notice.js";
import { recall, retain } from "./storage.js";
import { UndoHistory } from "./undo.js";

/** The tab's storage is small, so only the nearest steps of undo and redo outlive a reload. */
const STEPS_STORED = 50;

export const examples = [...(pageData.examples ?? []), ...(pageData.exercises ?? [])];
/** @type {UndoHistory<Session>} */
export const undoHistory = new UndoHistory();
export let session = freshSession(examples[0] ?? { lang: "", program: "" }, "compare");

/** @type {(isTyping: boolean) => void} */
let sessionChanged = () => {};

/**
 * Changes how the work is looked at.
 * @param {Partial<Session>} changes
 * @param {boolean} [isTyping]
 */
export function look(changes, isTyping = false) {
  session = { ...session, ...changes };
  dismiss();
  saveSoon(toFragment(session));
  sessionChanged(isTyping);
}

/**
 * Changes the work itself.
 * @param {Partial<Session>} changes
 * @param {string} [burst] names a run of typing, which is undone as one
 */
export function edit(changes, burst = "") {
  undoHistory.record(session, burst);
  look({ reveal: null, ...changes }, burst !== "");
}

/**
 * A change that drops some of the work, which therefore stays in the browser's history too.
 * @param {Partial<Session>} changes
 */
export function editAsNew(changes) {
  saveAsNew(toFragment({ ...session, ...changes }));
  edit(changes);
}

/** @param {string} name */
export function toggleReading(name) {
  edit({ readings: session.readings.includes(name) ? session.readings.filter((other) => other !== name) : [...session.readings, name] });
}

/** @returns {number} the example that the work is, or -1 */
export function exampleIndex() {
  return examples.findIndex(({ lang, program }) => lang === session.lang && program === session.program);
}

/**
 * Puts other work in the place of the user's, and says how to get it back.
 * @param {Session} other
 * @param {string} what
 */
export function replaceWork(other, what) {
  const example = examples[exampleIndex()];
  const isLost = (/** @type {"book" | "other"} */ part) => ![other[part], example?.[part], ""].includes(session[part]);
  const isOwn = !example || isLost("book") || isLost("other");
  if (isOwn) saveAsNew(toFragment(other));
  // Leafing through the examples is one step to undo.
  if (isOwn || undoHistory.past.length === 0 || undoHistory.future.length > 0) undoHistory.record(session, "");
  look(other);
  if (isOwn) notify(`${what} took the place of your work.`, button("Undo", () => travel("undo"), "primary"));
}

/** @param {"undo" | "redo"} way */
export function travel(way) {
  const other = undoHistory.travel(way, session);
  if (other) look(other);
}

/** @param {number} position */
export function rememberPosition(position) {
  session = { ...session, positions: { ...session.positions, [session.view]: position } };
  saveSoon(toFragment(session));
}

function keepUndoOverReloads() {
  for (const part of /** @type {const} */ (["past", "future"])) {
    undoHistory[part] = (recall("sessionStorage", part) ?? "").split("\n").flatMap((fragment) => fromFragment(fragment).session ?? []);
    addEventListener("pagehide", () => retain("sessionStorage", part, undoHistory[part].slice(-STEPS_STORED).map(toFragment).join("\n")));
  }
}

/** @param {(isTyping: boolean) => void} changed */
export function startSession(changed) {
  /** @param {string} fragment @param {(linked: Partial<Session>) => void} take */
  const open = (fragment, take) => {
    const { session: linked, problem } = fromFragment(fragment);
    take(linked ?? {});
    if (problem) notify(problem);
  };
  sessionChanged = changed;
  keepUndoOverReloads();
  addEventListener("hashchange", ({ newURL }) => open(new URL(newURL).hash, edit));
  open(latestFragment(), look);
}

/** @returns {boolean} whether the view takes the program for one side of a law, which is no program itself */
export function isLaw() {
  return session.law !== "" && (session.view === "equiv" || (session.view === "equations" && session.other.trim() !== ""));
}

/** @returns {string} the user's definition, or nothing */
export function ownBook() {
  return session.book.trim() && session.book;
}

/** @returns {object} what Denote needs to know of the session */
export function request() {
  const { lang, program, input, set, readings, other, other_lang, law, reveal, line, vary } = session;
  /** @param {string} text */
  const items = (text) => text.split(",").filter((item) => item.trim());
  return { lang, program, input, set: items(set), book: ownBook(), readings, other, other_lang, law: law !== "", reveal, line, vary: items(vary) };
}

/** @returns {object} the same without the user's definition, and so without any reading that only it has */
export function printedRequest() {
  const builtIn = pageData.books.flatMap((book) => book.readings).map((reading) => reading.alternative?.name);
  return { ...request(), book: "", readings: session.readings.filter((name) => builtIn.includes(name)) };
}
