// Starts the workbench, or shows the one result of a file that was handed out.

import { bookCalled, pageData } from "./books.js";
import { compareView } from "./compare.js";
import { byId, clipped, fill } from "./dom.js";
import { fixpointView } from "./fixpoint.js";
import { stepView } from "./step.js";
import { startWorkbench } from "./workbench.js";

/** @param {Handout} handout */
function showHandout(handout) {
  const { view, name, lang, input, result } = handout;
  const about = [name !== "<program>" && name, bookCalled(lang)?.title, input.trim() && `input ${clipped(input.trim(), 60)}`];
  fill(byId("subtitle", HTMLElement), about.filter((part) => part).join(" · "));
  const views = {
    compare: () => compareView(result, null),
    step: () => stepView(handout, result, null, () => {}),
    fixpoint: () => fixpointView(handout, result, null, () => {}),
  };
  fill(byId("view", HTMLElement), views[view]());
}

byId("theme", HTMLElement).addEventListener("click", () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  dataset.theme = isDark ? "light" : "dark";
});

if (pageData.handout) showHandout(pageData.handout);
else startWorkbench();
