// Two programs, or the two sides of a law, and a start on which they differ.

import { bookCalled, equation, pageData } from "./books.js";
import { programLexicon } from "./code.js";
import { button, byId, card, clipped, element, fill, sentence } from "./dom.js";
import { Editor } from "./editor.js";
import { currentBook } from "./equations.js";
import { freshSession } from "./link.js";
import { notify } from "./notice.js";
import { outcomeWord, stopped } from "./run.js";
import { edit, editAsNew, session, travel } from "./session.js";
import { seekDifference } from "./trials.js";

const otherEditor = new Editor("other", "The second program", (other, burst) => edit({ other }, burst));
const otherLang = element("select", { id: "other-lang" }, new Option("the same book", ""), ...pageData.books.map(({ name }) => new Option(name)));
const lawBox = element("input", { id: "law", type: "checkbox" });
const findings = element("div", { class: "column yields", "aria-live": "polite" });

otherLang.addEventListener("change", () => edit({ other_lang: otherLang.value }));
lawBox.addEventListener("change", () => edit({ law: lawBox.checked ? "1" : "" }));

/**
 * Opens one side of a witness as the program, from the witness's start.
 * @param {Witness} witness
 * @param {number} side
 */
function stepThrough({ input, store, results }, side) {
  const isInOtherBook = side === 1 && session.other_lang !== "";
  const set = Object.entries(store).map(([name, value]) => `${name}=${value}`).join(", ");
  const work = freshSession({ lang: isInOtherBook ? session.other_lang : session.lang, program: results[side]?.program ?? "", input, set }, "step");
  editAsNew({ ...work, readings: session.readings, book: isInOtherBook ? "" : session.book });
  notify(`This is the ${side ? "second" : "first"} program, from that start.`, button("Back to the two", () => travel("undo"), "primary"));
  byId("view", HTMLElement).focus({ preventScroll: true });
}

/**
 * @param {Witness} witness
 * @returns {import("./dom.js").Child[]}
 */
function witnessed(witness) {
  const { input, store, phrases, results, why } = witness;
  const start = [
    ...Object.entries(phrases).map(([name, phrase]) => [`${name} is `, element("code", {}, phrase || "ε")]),
    ...Object.entries(store).map(([name, value]) => [`${name} ↦ ${clipped(value, 60)}`]),
    ...(currentBook().reads || input ? [[input ? `input ${clipped(input, 200)}` : "the empty input"]] : []),
  ];
  const sides = results.map(({ outcome, meaning, error }, side) => card(side ? "The second" : "The first", "side",
    outcomeWord(outcome), ": ", element("span", { class: "meaning" }, clipped(meaning ?? "no known meaning", 300)), error && outcome !== "diverges" && ` (${error})`, " ",
    button("Step", () => stepThrough(witness, side))));
  return [
    card("The start that shows it", "state", ...(start.length ? start.map((entry) => element("span", { class: "entry" }, ...entry)) : ["Any start."])),
    element("div", { class: "pair sides" }, ...sides), element("p", { class: "notes" }, ...sentence(why)),
  ];
}

/** @returns {HTMLElement[]} the user's own equations, which are then what is in question, or else the one for a whole program */
function equationsAtStake() {
  const book = currentBook();
  const own = book === bookCalled(book.name) ? [] : book.rules.map(({ id }) => id).filter((id) => id.startsWith(`${book.name}.`) && id !== book.program_rule);
  return (own.length > 0 && own.length < 4 ? own : [book.program_rule]).map((id) => equation(id, { book, work: session }));
}

/**
 * @param {Answer} answer
 * @returns {import("./dom.js").Child[]}
 */
function found(answer) {
  if (answer.error) return [stopped(answer, (answer.side === 1 && bookCalled(session.other_lang)) || currentBook())];
  if (!answer.says) return [element("p", {}, "Denote will look for an input or a start state on which the two have different meanings."), ...equationsAtStake()];
  const { verdict, says, witness, notes } = /** @type {Equivalence} */ (answer);
  return [element("h2", { id: "verdict", class: verdict === "differ" ? "bad" : "" }, says), ...(witness ? witnessed(witness) : []),
    ...equationsAtStake(), ...notes.map((note) => element("p", { class: "notes" }, ...sentence(note)))];
}

/** @type {Panel} */
export const equivPanel = {
  node: element("div", { class: "column panel equiv" },
    element("div", { class: "controls spread" }, element("label", {}, "Second program, in ", otherLang),
      element("label", { title: "Fill the book's metavariables, such as S and b, with random phrases" }, lawBox, " As a law")),
    otherEditor.node, findings),

  show() {
    otherEditor.show(session.other, programLexicon(bookCalled(session.other_lang) ?? currentBook()));
    otherEditor.hint("Write a second program here. As a law, both may hold the book's metavariables, such as S and b.");
    [otherLang.value, lawBox.checked] = [session.other_lang, session.law !== ""];
  },

  async refresh(checked, signal, reportOnProgram) {
    /** @param {Answer} answer */
    const show = (answer) => {
      const problems = answer.outcome === "rejected" && answer.error ? [answer.error] : [];
      otherEditor.report(answer.side === 1 ? problems : []);
      if (answer.side === 0) reportOnProgram(problems);
      fill(findings, ...found(answer));
    };
    if (checked.warnings && session.other.trim()) await seekDifference(signal, show);
    else show(checked);
  },
};
