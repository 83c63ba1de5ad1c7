// The editor: a transparent text area over a painted copy of its text.

import { painted } from "./code.js";
import { byId, element, fill, sentence } from "./dom.js";

/**
 * @param {Work} work
 * @param {Problem[]} problems
 */
export function paintEditor({ program, lang }, problems) {
  const area = byId("program", HTMLTextAreaElement);
  if (area.value !== program) area.value = program;
  area.setAttribute("aria-invalid", String(problems.some((problem) => problem.severity === "error")));
  const marks = problems.flatMap(({ range, severity }) => {
    return range ? [/** @type {import("./code.js").Marked} */ ({ range, as: severity === "error" ? "at-error" : "at-warning" })] : [];
  });
  fill(byId("painted", HTMLPreElement), painted(`${program}\n`, lang, marks));
  fill(byId("gutter", HTMLPreElement), program.split("\n").map((_, index) => index + 1).join("\n"));
  // The frame around both layers scrolls; the text area itself must not.
  area.scrollTo(0, 0);
  fill(byId("problems", HTMLUListElement), ...problems.slice(0, 20).map((problem) => element("li", { class: problem.severity ?? "error" }, ...described(problem))));
}

/**
 * @param {Problem} problem
 * @returns {import("./dom.js").Child[]}
 */
export function described({ line, message, notes = [] }) {
  const hints = notes.map((note) => element("div", { class: "notes" }, ...sentence(note.replace(/try `--lang (\w+)`/, "choose $1 as the dialect"))));
  return [line !== undefined && element("strong", {}, `Line ${line}: `), ...sentence(message), ...hints];
}
