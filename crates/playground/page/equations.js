// The book to read, and the user's changes to it. They are an extension of the book, which keeps a link short
// and lets it outlive a new edition of the book's file.

import { baseOf, bookCalled } from "./books.js";
import { DEFINITION_LEXICON, listing } from "./code.js";
import { bringIntoView, button, card, clipped, described, element, fill } from "./dom.js";
import { Editor } from "./editor.js";
import { ask } from "./engine.js";
import { outcomeWord, variables } from "./run.js";
import { edit, isLaw, ownBook, printedRequest, request, session } from "./session.js";
import { seekDifference } from "./trials.js";

const bookEditor = new Editor("book", "Your equations", (book, burst) => edit({ book, lang: baseOf(book) ?? session.lang }, burst));
const outcomes = element("div", { class: "pair outcomes", "aria-live": "polite" });
const source = element("div", { class: "card source" });
/** The book that `source` holds. */
let sourceOf = "";
/** An element forgets this while another view is shown. */
let sourceScroll = 0;
source.addEventListener("scroll", () => (sourceScroll = source.scrollTop));
/** @type {{ text: string, answer: Answer, book?: Book }} The user's definition as last asked about, and the last one that loaded. */
let loaded = { text: "", answer: {} };

/** @returns {Book} */
export function currentBook() {
  return /** @type {Book} */ ((ownBook() && loaded.book) || bookCalled(session.lang));
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Answer | null>} why the user's definition does not load
 */
export async function loadOwnBook(signal) {
  const text = ownBook();
  if (!text) loaded = { text, answer: {} };
  if (text !== loaded.text) {
    const answer = await ask("book", request(), signal);
    if (signal.aborted) return null;
    // A failure of the server says nothing of the text, so that is asked again.
    loaded = { text: answer.book || answer.outcome === "unloadable" ? text : "", answer, book: answer.book ?? loaded.book };
  }
  return text && !loaded.answer.book ? loaded.answer : null;
}

/**
 * @param {string} label
 * @returns {number} where the user's definition has an entry of that name, or -1
 */
function placeOf(label) {
  return session.book.search(new RegExp(`(?<=^ +)${label}( *\\[.*\\])?:`, "m"));
}

/**
 * Adds an entry at the end of the user's definition, and puts the caret after it.
 * @param {string} section
 * @param {string} entry
 */
function addEntry(section, entry) {
  const start = ownBook().trimEnd() || `denote 2\nbook mine extends ${session.lang}`;
  const book = `${start}\n${start.match(/^[a-z]+/gm)?.at(-1) === section ? "" : `${section}\n`}${entry}`;
  edit({ book });
  bookEditor.focus(book.length);
}

/**
 * @param {Passage} passage
 * @returns {HTMLElement | false}
 */
function passageOf({ text, rule }) {
  if (!rule) return text !== "" && listing(text.replace(/\n$/, ""), DEFINITION_LEXICON, []);
  const copy = () => Object.entries(rule.alternatives).find(([name]) => session.readings.includes(name))?.[1] ?? rule.copy;
  const node = button("", () => (placeOf(rule.label) < 0 ? addEntry(rule.section, copy()) : bookEditor.focus(placeOf(rule.label))));
  Object.assign(node, { title: `Change ${rule.label}` }).dataset.label = rule.label;
  node.append(listing(text, DEFINITION_LEXICON, []));
  return node;
}

function strikeReplaced() {
  for (const node of source.querySelectorAll("button")) node.classList.toggle("replaced", placeOf(node.dataset.label ?? "") >= 0);
}

/**
 * @param {string} caption
 * @param {Answer} answer
 * @param {boolean} differs
 * @returns {HTMLElement}
 */
function outcomeCard(caption, { outcome = "", meaning, store = {}, error }, differs) {
  // A book with no output means its state, which need not be said twice.
  const state = Object.keys(store).length > 0 && !meaning?.includes("↦") ? variables(store) : [];
  const result = meaning ? [": ", element("span", { class: "meaning" }, clipped(meaning, 300)), ...state] : [];
  return card(caption, differs ? "differs" : "", outcomeWord(outcome === "unloadable" ? "not loaded" : outcome), ...result,
    error && outcome !== "unloadable" && element("div", { class: "notes" }, ...described({ ...error, notes: [] })));
}

/** @param {AbortSignal} signal */
async function showSource(signal) {
  const { lang } = session;
  const { passages } = sourceOf === lang ? {} : await ask("passages", request(), signal);
  if (!passages || signal.aborted) return;
  sourceOf = lang;
  fill(source, ...passages.map(passageOf));
  strikeReplaced();
  source.scrollTop = 0;
  const first = passages.find(({ rule }) => rule?.section === "equations")?.rule?.label;
  bringIntoView(source, source.querySelector(".replaced") ?? source.querySelector(`[data-label="${first}"]`));
}

/** @type {Panel} */
export const equationsPanel = {
  node: element("div", { class: "column panel" }, outcomes, bookEditor.node,
    element("div", { class: "controls spread" }, element("span", { class: "caption" }, "Choose one to change it."), element("span", { class: "controls" },
      button("Add syntax", () => addEntry("syntax", "  ")), button("Add an equation", () => addEntry("equations", "  ")))),
    source),

  show() {
    bookEditor.show(session.book, DEFINITION_LEXICON);
    bookEditor.hint("Your changes go here, or paste a whole .den file.\nTyped signs: [[ ]] for ⟦ ⟧, \\x. for λx., |-> for ↦, <| |> for ⟨ ⟩, << for ∘");
    strikeReplaced();
    source.scrollTop ||= sourceScroll;
  },

  async refresh(checked, signal) {
    const { warnings, error, errors = error ? [error] : [] } = loaded.answer;
    bookEditor.report(warnings ?? errors.map((mistake) => ({ severity: "error", ...mistake })));
    await showSource(signal);
    if (isLaw() && checked.warnings) {
      return seekDifference(signal, ({ says, verdict, error: refusal }) => {
        fill(outcomes, card("The two sides of the law in Equiv", verdict === "differ" ? "differs" : "", ...(refusal ? described(refusal) : [says])));
      });
    }
    const printed = await ask("run", printedRequest(), signal);
    const own = ownBook() ? (checked.warnings ? await ask("run", request(), signal) : checked) : null;
    if (signal.aborted) return;
    const differs = !!own?.meaning && (own.outcome !== printed.outcome || own.meaning !== printed.meaning);
    fill(outcomes, outcomeCard(`By ${session.lang}`, printed, false), own && outcomeCard("By your equations", own, differs));
  },
};
