// The served page: keeps the session, asks the server, and shows the answer.

import { bookCalled, pageData } from "./books.js";
import { compareView } from "./compare.js";
import { byId, element, fill, sentence } from "./dom.js";
import { described, paintEditor } from "./editor.js";
import { fixpointView } from "./fixpoint.js";
import { VIEWS, freshSession, fromFragment, toFragment } from "./link.js";
import { stepView } from "./step.js";

const TYPING_PAUSE_MS = 300;
/** Browsers refuse a flood of address changes, as from a dragged slider. */
const SAVING_PAUSE_MS = 100;
const examples = pageData.examples ?? [];

let session = freshSession(examples[0] ?? { lang: "", program: "", input: "" }, "compare");
/** Counts refreshes, so that a late answer to an earlier one is dropped. */
let refreshes = 0;
let refreshTimer = 0;
let saveTimer = 0;

/** @param {string} text */
function notify(text) {
  fill(byId("notice", HTMLElement), ...(text ? sentence(text) : []));
}

function save() {
  clearTimeout(saveTimer);
  history.replaceState(null, "", toFragment(session));
}

/** @param {number} step */
function remember(step) {
  session.step = step;
  clearTimeout(saveTimer);
  saveTimer = setTimeout(save, SAVING_PAUSE_MS);
}

/**
 * @param {string} question
 * @returns {Promise<Stopped & Partial<Comparison & Trace & Approximants>>}
 */
async function ask(question) {
  const { lang, program, input, reveal, line, vary } = session;
  const body = JSON.stringify({ lang, program, input, reveal, line, vary: vary.split(",").filter((range) => range.trim()) });
  try {
    return await (await fetch(`/api/${question}`, { method: "POST", headers: { "Content-Type": "application/json" }, body })).json();
  } catch {
    return { error: { kind: "offline", message: "the server does not answer; is `denote serve` still running?" } };
  }
}

/**
 * @param {Partial<Approximants>} table
 * @returns {HTMLElement}
 */
function loopControls({ line, loop_lines: lines = [], varied = [], rows = [] }) {
  const chosen = varied.map((name) => `${name}=${rows[0]?.start[name]}..${rows.at(-1)?.start[name]}`).join(", ");
  const vary = element("input", { id: "vary", spellcheck: "false", placeholder: "n=0..5, i=0..3", value: session.vary || chosen });
  vary.addEventListener("change", () => change({ vary: vary.value, step: null }));
  const loop = element("select", { id: "loop" }, ...lines.map((at) => new Option(`line ${at}`, String(at), false, at === line)));
  loop.addEventListener("change", () => change({ line: Number(loop.value), vary: "", step: null }));
  return element("div", { class: "controls" }, lines.length > 1 && element("label", {}, "The loop on ", loop), element("label", {}, "Start states ", vary));
}

/** @param {Difference} difference */
function stepTo({ visit, why }) {
  // With no statement to point at, the runs part only in what is left at their end.
  change({ view: "step", reveal: visit, step: visit ? null : Number.MAX_SAFE_INTEGER });
  notify(why);
  // On the view and not its tab, so that the arrow keys step.
  byId("view", HTMLElement).focus({ preventScroll: true });
}

/**
 * @param {Awaited<ReturnType<typeof ask>>} answer
 * @returns {import("./dom.js").Child[]}
 */
function drawn(answer) {
  if (answer.results) return [compareView(/** @type {Comparison} */ (answer), stepTo)];
  if (answer.trace) return [stepView(session, /** @type {Trace} */ (answer), session.step, remember)];
  if (answer.rows) return [loopControls(answer), fixpointView(session, /** @type {Approximants} */ (answer), session.step, remember)];
  if (answer.outcome === "rejected") return [element("p", { id: "stopped" }, `This is not a program of ${session.lang} yet: see the message under it.`)];
  const noLoop = answer.error?.message === "the program has no loop" && element("p", {}, "Pick an example with one, such as Factorial.");
  const reason = element("p", { id: "stopped" }, element("strong", {}, answer.outcome === "limit" ? "Limit: " : "Nothing to show: "), ...(answer.error ? described(answer.error) : []));
  return [session.view === "fixpoint" && session.vary !== "" && loopControls({}), reason, noLoop];
}

async function refresh() {
  const [mine, view] = [++refreshes, byId("view", HTMLElement)];
  const checked = await ask("check");
  if (mine !== refreshes) return;
  paintEditor(session, checked.warnings ?? (checked.outcome === "rejected" && checked.error ? [checked.error] : []));
  const answer = checked.warnings ? await ask(session.view === "step" ? "trace" : session.view) : checked;
  if (mine !== refreshes) return;
  const focused = view.contains(document.activeElement) ? document.activeElement?.id : "";
  fill(view, ...drawn(answer));
  if (focused) document.getElementById(focused)?.focus();
  view.setAttribute("aria-busy", "false");
}

function showControls() {
  const reads = bookCalled(session.lang)?.reads ?? false;
  Object.assign(byId("input", HTMLInputElement), { value: session.input, disabled: !reads, placeholder: reads ? "such as 5 -3" : "this book has none" });
  byId("lang", HTMLSelectElement).value = session.lang;
  const example = examples.findIndex(({ lang, program }) => lang === session.lang && program === session.program);
  byId("example", HTMLSelectElement).value = String(example);
  for (const view of VIEWS) {
    const tab = byId(`tab-${view}`, HTMLElement);
    tab.setAttribute("aria-selected", String(view === session.view));
    tab.tabIndex = view === session.view ? 0 : -1;
  }
  byId("view", HTMLElement).setAttribute("aria-labelledby", `tab-${session.view}`);
  paintEditor(session, []);
}

/**
 * @param {Partial<Session>} changes
 * @param {number} [pause]
 */
function change(changes, pause = 0) {
  session = { ...session, ...changes };
  refreshes++;
  byId("view", HTMLElement).setAttribute("aria-busy", "true");
  notify("");
  showControls();
  save();
  clearTimeout(refreshTimer);
  refreshTimer = setTimeout(refresh, pause);
}

function openLink() {
  const { session: linked, problem } = fromFragment(location.hash);
  change(linked ?? {});
  notify(problem ?? "");
}

async function share() {
  save();
  const opens = "It opens for anyone who runs `denote serve` on the same port.";
  try {
    await navigator.clipboard.writeText(location.href);
    notify(`The link is copied. ${opens}`);
  } catch {
    notify(`Copy the link from the address bar. ${opens}`);
  }
}

function fillPickers() {
  const groups = [...new Set(examples.map((example) => example.group))].map((label) => {
    return element("optgroup", { label }, ...examples.map((example, index) => example.group === label && new Option(`${example.title} (${example.lang})`, String(index))));
  });
  fill(byId("example", HTMLSelectElement), element("option", { value: "-1", disabled: "" }, "Your own program"), ...groups);
  fill(byId("lang", HTMLSelectElement), ...pageData.books.map((book) => element("option", { value: book.name, title: book.title }, book.name)));
}

export function startWorkbench() {
  fillPickers();
  for (const id of ["workbench", "tabs", "share"]) byId(id, HTMLElement).hidden = false;
  byId("view", HTMLElement).setAttribute("role", "tabpanel");
  const [program, input] = [byId("program", HTMLTextAreaElement), byId("input", HTMLInputElement)];
  const [lang, example] = [byId("lang", HTMLSelectElement), byId("example", HTMLSelectElement)];
  const edited = () => freshSession({ lang: lang.value, program: program.value, input: input.value }, session.view);
  program.addEventListener("input", () => change(edited(), TYPING_PAUSE_MS));
  input.addEventListener("input", () => change({ input: input.value, step: null, reveal: null }, TYPING_PAUSE_MS));
  lang.addEventListener("change", () => change(edited()));
  example.addEventListener("change", () => change(freshSession(examples[Number(example.value)] ?? session, session.view)));
  VIEWS.forEach((view, index) => {
    const tab = byId(`tab-${view}`, HTMLElement);
    tab.addEventListener("click", (event) => {
      change({ view, step: null });
      if (event.detail > 0) byId("view", HTMLElement).focus({ preventScroll: true });
    });
    tab.addEventListener("keydown", (event) => {
      const offset = { ArrowLeft: VIEWS.length - 1, ArrowRight: 1 }[event.key];
      if (offset === undefined) return;
      const next = byId(`tab-${VIEWS[(index + offset) % VIEWS.length]}`, HTMLElement);
      next.focus();
      next.click();
    });
  });
  byId("share", HTMLElement).addEventListener("click", share);
  addEventListener("hashchange", openLink);
  openLink();
}
