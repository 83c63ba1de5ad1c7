// The books side by side, and the places where they part.

import { bookCalled, equation, pageData } from "./books.js";
import { listing, programLexicon } from "./code.js";
import { button, card, clipped, element, sentence } from "./dom.js";

/** @typedef {{ stepTo: (visit: Extent | null, why: string) => void, toggleReading: (name: string) => void }} Actions */

/**
 * @param {BookResult} run
 * @returns {import("./dom.js").Child[]}
 */
function unusualEnding({ outcome, infinite, error, compared }) {
  if (outcome === "finished") return [];
  const cause = error && !infinite ? [": ", ...sentence(error.message), !compared && " (in our encoding)"] : [];
  return [element("div", { class: "notes" }, element("span", { class: "bad" }, infinite ? "infinite answer" : outcome), ...cause)];
}

/**
 * @param {BookResult} result
 * @param {Comparison} comparison
 * @returns {HTMLElement}
 */
function bookRow(result, { differences, lang }) {
  const parts = differences.some((difference) => difference.langs[1] === result.lang);
  const run = result.encoded ?? result;
  const name = element("th", { scope: "row", title: bookCalled(result.lang)?.title ?? "" }, result.lang,
    element("span", { class: "caption" }, result.lang === lang ? " source" : result.encoded ? " encoded" : parts ? " differs" : ""));
  const lack = sentence(`It ${result.reason ?? result.error?.message}${result.encoded ? ", so this is our encoding" : ""}.`);
  if (run.program === undefined) return element("tr", { class: "book absent" }, name, element("td", { colspan: "2" }, ...lack));
  const meaning = result.meaning ?? "something unknown";
  const means = result.encoded ? element("div", { class: "meaning notes" }, ...lack)
    : element("div", { class: "meaning", title: clipped(meaning, 2000) }, element("span", { class: "caption" }, "means "), clipped(meaning, 200));
  return element("tr", { class: result.encoded ? "book absent" : parts ? "book parts" : "book", tabindex: "0" }, name,
    element("td", { class: "output" }, element("div", {}, element("span", { class: "caption" }, run.printed ? "writes " : "writes nothing"), run.printed)),
    element("td", {}, means, ...unusualEnding(run)));
}

/**
 * @param {BookResult} result
 * @param {Difference[]} differences
 * @param {Book} own
 * @returns {HTMLElement | false}
 */
function bookProgram(result, differences, own) {
  const [{ lang }, { program, encoding }] = [result, result.encoded ?? result];
  const ranges = differences.map((difference) => difference.ranges[difference.langs.indexOf(lang)]).filter((range) => !!range);
  return program !== undefined && card(result.encoded ? `${lang}, encoded by us` : lang, "version", listing(program.trimEnd(), programLexicon(bookCalled(lang) ?? own), ranges),
    encoding.length > 0 && element("p", { class: "notes" }, ...sentence(`Our encoding: ${encoding.join("; ")}.`)));
}

/**
 * @param {Parting} parting
 * @param {Comparison} comparison
 * @param {Stage} stage
 * @param {Actions | null} actions
 * @returns {HTMLElement}
 */
function explanation({ line, range, cause, why, sides, readings }, { differences }, stage, actions) {
  const visit = differences.find((difference) => String(difference.range) === String(range))?.visit ?? null;
  const alternatives = pageData.books.flatMap((book) => book.readings).flatMap(({ id, alternative }) => (alternative && readings.includes(id) ? [alternative.name] : []));
  const offers = actions ? [
    ...(cause === "equation" ? [] : [button("Step to this point", () => actions.stepTo(visit, why), "primary")]),
    ...alternatives.map((name) => button(`${stage.work.readings.includes(name) ? "Leave" : "Try"} ${name}`, () => actions.toggleReading(name))),
  ] : [];
  /** @param {Parting["sides"][number]} side @param {number} index */
  const equationOf = ({ rules: [first = "", ...others] }, index) => {
    // The user's book may have kept the ids of the one that it was copied from.
    const isPrinted = actions && (cause !== "equation" || index === 0);
    const figure = equation(first, { ...stage, book: (isPrinted && bookCalled(stage.work.lang)) || stage.book });
    if (others.length) figure.append(element("div", { class: "notes" }, ...sentence(`Likewise ${others.map((id) => `\`${id}\``).join(", ")}.`)));
    return figure;
  };
  return element("section", { class: "difference" },
    element("p", { class: "why" }, element("strong", {}, `Line ${line}. `), ...sentence(why), ...offers.flatMap((offer) => [" ", offer])),
    element("div", { class: "pair" }, ...sides.map(equationOf)));
}

/**
 * @param {Comparison} comparison
 * @param {Stage} stage
 * @param {Actions | null} actions
 * @returns {HTMLElement}
 */
export function compareView(comparison, stage, actions) {
  const { verdict, results, differences, partings, notes } = comparison;
  stage.highlight(partings.map((parting) => parting.range));
  return element("div", {},
    element("h2", { id: "verdict" }, ...sentence(verdict.replace(/\.$/, ""))),
    stage.work.set.trim() !== "" && !comparison.start && element("p", { id: "left-out" }, element("mark", {}, "This is without your start state,"), " which some books cannot take."),
    element("table", { class: "books" }, ...results.map((result) => bookRow(result, comparison))),
    ...partings.map((parting) => explanation(parting, comparison, stage, actions)),
    partings.length === 0 && equation(stage.book.program_rule, stage),
    ...notes.map((note) => element("p", { class: "notes" }, ...sentence(note))),
    element("h3", {}, "The program in each book"),
    element("div", { class: "versions" }, ...results.map((result) => bookProgram(result, differences, stage.book))));
}
