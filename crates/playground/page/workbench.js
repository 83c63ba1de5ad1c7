// The live page: after each change it asks Denote, and shows the answer.

import { chainView } from "./chain.js";
import { programLexicon } from "./code.js";
import { compareView } from "./compare.js";
import { showControls, startControls } from "./controls.js";
import { byId, element, fill } from "./dom.js";
import { Editor } from "./editor.js";
import { ask } from "./engine.js";
import { currentBook, equationsPanel, loadOwnBook } from "./equations.js";
import { equivPanel } from "./equiv.js";
import { fixpointView } from "./fixpoint.js";
import { notify } from "./notice.js";
import { runView, stopped } from "./run.js";
import { edit, isLaw, look, rememberPosition, request, session, startSession, toggleReading } from "./session.js";
import { stepView } from "./step.js";
import { noteAccepted } from "./translate.js";

const TYPING_PAUSE_MS = 300;

/** @type {Partial<Record<View, Panel>>} */
const PANELS = { equations: equationsPanel, equiv: equivPanel };
const programEditor = new Editor("program", "Program", (program, burst) => edit({ program, line: null }, burst));
/** It outlives each drawing, so that the caret stays where it is. */
const varyBox = element("input", { id: "vary", spellcheck: "false", autocapitalize: "off", placeholder: "n=0..5, i=0..3" });
varyBox.addEventListener("input", () => look({ vary: varyBox.value }, true));
/** Aborted by the next change, which drops the run that it made stale. */
let asking = new AbortController();
let refreshTimer = 0;
/** @type {View | undefined} The view that the screen holds. */
let drawnView;

/**
 * @param {Partial<Approximants>} table
 * @returns {HTMLElement}
 */
function loopControls({ line, loop_lines: lines = [], varied = [], rows = [] }) {
  const chosen = varied.map((name) => `${name}=${rows[0]?.start[name]}..${rows.at(-1)?.start[name]}`).join(", ");
  const isJustCleared = document.activeElement === varyBox && varyBox.value === "";
  const shown = session.vary || (isJustCleared ? "" : chosen);
  if (varyBox.value !== shown) varyBox.value = shown;
  const loop = element("select", { id: "loop" }, ...lines.map((at) => new Option(`line ${at}`, String(at), false, at === line)));
  loop.addEventListener("change", () => look({ line: Number(loop.value), vary: "" }));
  return element("div", { class: "controls" }, lines.length > 1 && element("label", {}, "The loop on ", loop), element("label", {}, "Start states ", varyBox));
}

/**
 * @param {Extent | null} visit
 * @param {string} why
 */
function stepTo(visit, why) {
  // With no statement to point at, the runs part only in what is left at their end.
  look({ view: "step", reveal: visit, positions: { ...session.positions, step: visit ? undefined : Number.MAX_SAFE_INTEGER } });
  notify(why);
  byId("view", HTMLElement).focus({ preventScroll: true });
}

/**
 * @param {Answer} answer
 * @returns {HTMLElement}
 */
function drawn(answer) {
  let isDrawn = false;
  /** @type {Stage} */
  const stage = {
    work: session, book: currentBook(), position: session.positions[session.view],
    highlight: (ranges) => programEditor.highlight(ranges, isDrawn), moved: rememberPosition,
  };
  queueMicrotask(() => (isDrawn = true));
  if (answer.results) return compareView(/** @type {Comparison} */ (answer), stage, { stepTo, toggleReading });
  if (answer.trace) return stepView(/** @type {Trace} */ (answer), stage);
  if (answer.chain) return chainView(/** @type {Chain} */ (answer), stage);
  if (answer.rows) return fixpointView(/** @type {Approximants} */ (answer), stage, loopControls(answer));
  if (session.view === "run" && answer.store) return runView(/** @type {Run} */ (answer), stage);
  return element("div", {}, stopped(answer, currentBook()), session.view === "fixpoint" && session.vary !== "" && loopControls({}));
}

/**
 * While the text is not a program, the last answer stays where it is, under a note. So nothing jumps as one types.
 * @param {Answer | null} refusal
 */
function hold(refusal) {
  const [view, held] = [byId("view", HTMLElement), byId("held", HTMLElement)];
  if (refusal && drawnView !== session.view) fill(view);
  fill(held, refusal && stopped(refusal, currentBook()));
  held.hidden = !refusal;
  view.inert = !!refusal;
}

function showSession() {
  const [view, panel] = [byId("view", HTMLElement), PANELS[session.view]];
  showControls(currentBook());
  programEditor.show(session.program, programLexicon(currentBook()));
  if (!panel) return;
  if (!panel.node.isConnected) fill(view, panel.node);
  drawnView = session.view;
  hold(null);
  panel.show();
}

/**
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function askForView(signal) {
  const question = session.view === "step" ? "trace" : session.view;
  const whole = await ask(question, request(), signal);
  if (whole.error?.kind !== "time-limit" || !["trace", "chain", "fixpoint"].includes(question)) return whole;
  const brief = await ask(question, { ...request(), brief: true }, signal);
  if (brief.error?.kind === "time-limit") return whole;
  if (!signal.aborted) notify("The whole answer took too long, so this one has lower limits.");
  return brief;
}

/**
 * @param {Answer} checked
 * @param {AbortSignal} signal
 */
async function redraw(checked, signal) {
  const view = byId("view", HTMLElement);
  const answer = checked.warnings && (await askForView(signal));
  if (signal.aborted) return;
  hold(answer ? null : checked);
  programEditor.highlight([]);
  if (answer) {
    const focused = view.contains(document.activeElement) ? document.activeElement?.id : "";
    fill(view, drawn(answer));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    if (drawnView !== session.view) view.scrollTop = 0;
  }
  drawnView = session.view;
}

/** @param {AbortSignal} signal */
async function refresh(signal) {
  const mistake = await loadOwnBook(signal);
  if (signal.aborted) return;
  showSession();
  // `equiv` itself says what is wrong with a law.
  const checked = mistake ?? (isLaw() ? { warnings: [] } : await ask("check", request(), signal));
  if (signal.aborted) return;
  programEditor.report(checked.warnings ?? (!mistake && checked.error?.range ? [checked.error] : []));
  if (checked.warnings && !isLaw()) noteAccepted();
  const panel = PANELS[session.view];
  if (panel) programEditor.highlight([]);
  await (panel ? panel.refresh(checked, signal, (problems) => programEditor.report(problems)) : redraw(checked, signal));
  if (!signal.aborted) byId("view", HTMLElement).setAttribute("aria-busy", "false");
}

export function startWorkbench() {
  fill(byId("writing", HTMLElement), programEditor.node);
  startControls();
  startSession((isTyping) => {
    asking.abort();
    asking = new AbortController();
    // The slider on the screen belongs to the work as it was.
    document.onkeydown = null;
    byId("view", HTMLElement).setAttribute("aria-busy", "true");
    showSession();
    clearTimeout(refreshTimer);
    refreshTimer = setTimeout(refresh, isTyping ? TYPING_PAUSE_MS : 0, asking.signal);
  });
}
