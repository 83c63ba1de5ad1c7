// Starts the workbench, or shows the one result of a file that was handed out.

import { pageData } from "./books.js";
import { programLexicon } from "./code.js";
import { compareView } from "./compare.js";
import { byId, clipped, fill } from "./dom.js";
import { Editor } from "./editor.js";
import { fixpointView } from "./fixpoint.js";
import { stepView } from "./step.js";
import { recall, retain } from "./storage.js";
import { startWorkbench } from "./workbench.js";

/** @param {Handout} handout */
function showHandout(handout) {
  const { view, name, own: book, program, input, set, readings, result } = handout;
  const about = [name !== "<program>" && name, book.title, input.trim() && `input ${clipped(input.trim(), 60)}`, set && `from ${set}`, ...readings.map((reading) => `reading ${reading}`)];
  const text = new Editor("program", "Program", null);
  document.body.classList.add("handout");
  fill(byId("subtitle", HTMLElement), about.filter((part) => part).join(" · "));
  fill(byId("writing", HTMLElement), text.node);
  text.show(program.trimEnd(), programLexicon(book));
  /** @type {Stage} */
  const stage = { work: handout, book, position: undefined, highlight: (ranges) => text.highlight(ranges), moved: () => {} };
  const views = { compare: () => compareView(result, stage, null), step: () => stepView(result, stage), fixpoint: () => fixpointView(result, stage, null) };
  fill(byId("view", HTMLElement), views[view]());
}

/** The theme follows the system until the user chooses one. */
function startTheme() {
  const [{ dataset }, system] = [document.documentElement, matchMedia("(prefers-color-scheme: dark)")];
  const follow = () => (dataset.theme = recall("localStorage", "theme") ?? (system.matches ? "dark" : "light"));
  system.addEventListener("change", follow);
  follow();
  byId("theme", HTMLElement).addEventListener("click", () => {
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    retain("localStorage", "theme", dataset.theme);
  });
}

startTheme();
if (pageData.handout) showHandout(pageData.handout);
else startWorkbench();
