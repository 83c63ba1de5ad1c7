// The books side by side, and the places where they part.

import { bookCalled, equation } from "./books.js";
import { listing } from "./code.js";
import { button, card, clipped, element, sentence } from "./dom.js";

/**
 * @param {BookResult} result
 * @param {Comparison} comparison
 * @returns {HTMLElement}
 */
function bookRow(result, { differences, lang }) {
  const outcome = result.infinite ? "infinite answer" : result.outcome;
  const parts = differences.some((difference) => difference.langs[1] === result.lang);
  const name = element("th", { scope: "row", title: bookCalled(result.lang)?.title ?? "" }, result.lang,
    element("span", { class: "caption" }, result.lang === lang ? " yours" : parts ? " differs" : ""));
  if (result.program === undefined) {
    return element("tr", { class: "book absent" }, name, element("td", { colspan: "2" }, ...sentence(`It ${result.reason ?? result.error?.message}.`)));
  }
  const written = clipped(result.values.slice(0, 40).join(" "), 70) + (result.infinite ? " …" : "");
  const meaning = result.meaning ?? "something unknown";
  const cause = result.error && !result.infinite && [": ", ...sentence(result.error.message), !result.compared && " (in our encoding of the input)"];
  return element("tr", { class: parts ? "book parts" : "book" }, name,
    element("td", { class: "output" }, element("span", { class: "caption" }, written ? "writes " : "writes no number"), written),
    element("td", {}, element("div", { class: "meaning", title: clipped(meaning, 2000) }, element("span", { class: "caption" }, "means "), clipped(meaning, 200)),
      outcome !== "finished" && element("div", { class: "notes" }, element("span", { class: "bad" }, outcome), ...(cause || []))));
}

/**
 * @param {BookResult} result
 * @param {Difference[]} differences
 * @returns {HTMLElement | false}
 */
function bookProgram({ lang, program, encoding }, differences) {
  const ranges = differences.map((difference) => difference.ranges[difference.langs.indexOf(lang)]).filter((range) => !!range);
  return program !== undefined && card(lang, "version", listing(program, bookCalled(lang)?.keywords ?? [], ranges),
    encoding.length > 0 && element("p", { class: "notes" }, ...sentence(`Our encoding: ${encoding.join("; ")}.`)));
}

/**
 * @param {Comparison} comparison
 * @param {Stage} stage
 * @param {((difference: Difference) => void) | null} stepTo
 * @returns {HTMLElement}
 */
export function compareView(comparison, stage, stepTo) {
  const { results, differences } = comparison;
  /** @param {Difference} difference @param {number} index */
  const explanation = (difference, index) => {
    const repeats = differences.filter((other) => other.same_as === index).map((other) => `${other.langs[1]} (\`${other.rules[1]}\`)`);
    return difference.same_as === null && element("section", { class: "difference" },
      element("p", { class: "why" }, element("strong", {}, `Line ${difference.line}. `), ...sentence(difference.why), " ",
        stepTo && button("Step to this point", () => stepTo(difference), "primary")),
      element("div", { class: "pair" }, ...difference.rules.map((id) => equation(id, stage))),
      repeats.length > 0 && element("p", { class: "notes" }, ...sentence(`Like ${difference.langs[1]}: ${repeats.join(", ")}.`)));
  };
  stage.highlight(differences.map((difference) => difference.range));
  return element("div", {},
    element("h2", { id: "verdict" }, ...sentence(comparison.verdict.replace(/\.$/, ""))),
    element("table", { class: "books" }, ...results.map((result) => bookRow(result, comparison))),
    ...differences.map(explanation),
    differences.length === 0 && equation(stage.book.program_rule, stage),
    ...comparison.notes.map((note) => element("p", { class: "notes" }, ...sentence(note))),
    element("h3", {}, "The program in each book"),
    element("div", { class: "versions" }, ...results.map((result) => bookProgram(result, differences))));
}
