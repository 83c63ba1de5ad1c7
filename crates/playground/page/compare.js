// The books side by side, and the places where they part.

import { bookCalled, equation } from "./books.js";
import { listing } from "./code.js";
import { button, clipped, element, sentence } from "./dom.js";

/**
 * @param {Comparison} comparison
 * @returns {string}
 */
function verdict({ agree, conclusive, results }) {
  const count = results.filter((result) => result.compared).length;
  if (!agree) return "The books disagree";
  if (count < 2) return "No other book can express this program";
  if (!conclusive) return "No difference shows within the limits";
  return count === results.length ? "All the books agree" : `The ${count} books that can be compared agree`;
}

/**
 * @param {BookResult} result
 * @param {Comparison} comparison
 * @returns {HTMLElement}
 */
function bookCard(result, { differences, lang }) {
  const outcome = result.infinite ? "infinite answer" : result.outcome;
  const parts = differences.some((difference) => difference.langs[1] === result.lang);
  const aside = result.lang === lang ? " (yours)" : parts ? " differs" : "";
  const heading = element("h3", { title: bookCalled(result.lang)?.title ?? "" }, result.lang + aside,
    element("span", { class: outcome === "finished" ? "good" : result.reason ? "" : "bad" }, outcome));
  if (result.program === undefined) {
    return element("article", { class: "card book absent" }, heading, element("p", {}, ...sentence(`It ${result.reason ?? result.error?.message}.`)));
  }
  const ranges = differences.map((difference) => difference.ranges[difference.langs.indexOf(result.lang)]).filter((range) => !!range);
  const written = clipped(result.values.slice(0, 40).join(" "), 70) + (result.infinite ? " …" : "");
  const meaning = element("div", { class: "meaning formula" }, element("span", { class: "caption" }, "means "), clipped(result.meaning ?? "something unknown", 200),
    result.error && !result.infinite && element("div", { class: "notes" }, ...sentence(result.error.message), !result.compared && " (in our encoding of the input)"));
  const output = element("p", { class: written.length > 12 ? "output long" : "output" }, element("span", { class: "caption" }, written ? "writes " : "writes nothing"), written);
  return element("article", { class: parts ? "card book parts" : "card book" }, heading, output, meaning, listing(result.program, result.lang, ranges));
}

/**
 * @param {Comparison} comparison
 * @param {((difference: Difference) => void) | null} stepTo
 * @returns {HTMLElement}
 */
export function compareView(comparison, stepTo) {
  const { results, differences } = comparison;
  /** @param {Difference} difference @param {number} index */
  const explanation = (difference, index) => {
    const repeats = differences.filter((other) => other.same_as === index).map((other) => `${other.langs[1]} (\`${other.rules[1]}\`)`);
    return difference.same_as === null && element("section", { class: "difference" },
      element("div", { class: "why" },
        element("p", {}, element("strong", {}, `Line ${difference.line}. `), ...sentence(difference.why)),
        stepTo && button("Step to this point", () => stepTo(difference), "primary")),
      element("div", { class: "pair" }, ...difference.rules.map(equation)),
      repeats.length > 0 && element("p", { class: "notes" }, ...sentence(`Like ${difference.langs[1]}: ${repeats.join(", ")}.`)));
  };
  const encodings = results.filter((result) => result.encoding.length).map((result) => `Our encoding for ${result.lang}: ${result.encoding.join("; ")}.`);
  return element("div", {},
    element("h2", { id: "verdict" }, verdict(comparison)),
    element("div", { class: "books" }, ...results.map((result) => bookCard(result, comparison))),
    ...differences.map(explanation),
    ...[...comparison.notes, ...encodings].map((note) => element("p", { class: "notes" }, ...sentence(note))));
}
