// An editor: a transparent text area over a painted copy of its text, with its problems below.

import { commonEnds, highlights, paint, programLexicon } from "./code.js";
import { bringIntoView, described, element, fill } from "./dom.js";

const INDENT = "  ";
/** A line that ends like this opens a block in some book. */
const OPENS = /(?:\b(?:do|then|else|begin|loop|repeat)|[(=])\s*$/i;
const MOST_PROBLEMS = 20;

export class Editor {
  #painted = element("pre", { class: "listing", "aria-hidden": "true" });
  #list = element("ul", { class: "problems", "aria-live": "polite", tabindex: "-1" });
  #lexicon = programLexicon(undefined);
  /** @type {Problem[]} */
  #problems = [];
  /** @type {Extent[]} */
  #ranges = [];
  /** Escape frees the next Tab to move the focus. */
  #isLeaving = false;
  /** Counts the times that the caret was moved or a line begun. Each starts a new step to undo. */
  #bursts = 0;
  #area;
  #frame;
  #edited;

  /**
   * @param {string} id
   * @param {string} label
   * @param {((text: string, burst: string) => void) | null} edited with none, the text is only to be read
   */
  constructor(id, label, edited) {
    this.#edited = edited;
    this.#list.id = id === "program" ? "problems" : `${id}-problems`;
    this.#area = element("textarea", {
      id, "aria-label": `${label}. Tab indents; Escape and then Tab leaves.`, "aria-describedby": this.#list.id,
      spellcheck: "false", autocapitalize: "off", autocomplete: "off", autocorrect: "off",
    });
    if (!edited) this.#painted.removeAttribute("aria-hidden");
    this.#frame = element("div", { class: "frame" }, element("div", { class: "layers" }, this.#painted, edited && this.#area));
    this.node = element("div", { class: "editor" }, this.#frame, edited && this.#list);
    this.#area.addEventListener("input", (event) => this.#changed(event instanceof InputEvent ? event.inputType : ""));
    this.#area.addEventListener("keydown", (event) => this.#keyPressed(event));
    this.#area.addEventListener("pointerdown", () => this.#bursts++);
    this.#area.addEventListener("beforeinput", (event) => event.inputType === "insertLineBreak" && this.#breakLine(event));
    // The frame around both layers scrolls; the text area itself must not.
    this.#area.addEventListener("scroll", () => this.#area.scrollTo(0, 0));
  }

  /**
   * @param {string} text
   * @param {Lexicon} lexicon
   */
  show(text, lexicon) {
    const before = this.#area.value;
    this.#lexicon = lexicon;
    if (before !== text) {
      const caret = text.length - commonEnds(before, text).tail;
      this.#area.value = text;
      [this.#problems, this.#ranges] = [[], []];
      if (this.#hasFocus()) this.#area.setSelectionRange(caret, caret);
      else this.#frame.scrollTop = 0;
    }
    this.#paint();
    if (before !== text && this.#hasFocus()) this.#followCaret();
  }

  /** @param {Problem[]} problems */
  report(problems) {
    const height = this.#frame.clientHeight;
    this.#problems = problems.slice(0, MOST_PROBLEMS);
    this.#area.setAttribute("aria-invalid", String(problems.some((problem) => problem.severity === "error")));
    fill(this.#list, ...this.#problems.map((problem) => {
      const item = element("li", { class: problem.severity ?? "error" }, ...described(problem));
      item.addEventListener("click", () => bringIntoView(this.#frame, this.#painted.children[(problem.line ?? 1) - 1]));
      return item;
    }));
    this.#paint();
    if (!this.#hasFocus()) bringIntoView(this.#frame, this.#painted.querySelector(".at-error"));
    // The list may have grown over the line that is being typed.
    else if (this.#frame.clientHeight < height) this.#followCaret();
  }

  /**
   * @param {Extent[]} ranges
   * @param {boolean} [isAskedFor] the user moved here, so show it even while the editor has the focus
   */
  highlight(ranges, isAskedFor = false) {
    this.#ranges = ranges;
    this.#paint();
    if (isAskedFor || !this.#hasFocus()) bringIntoView(this.#frame, this.#painted.querySelector("mark"));
  }

  /** @param {string} text */
  hint(text) {
    this.#area.placeholder = text;
  }

  /** @param {number} caret in UTF-16 units */
  focus(caret) {
    this.#area.focus({ preventScroll: true });
    this.#area.setSelectionRange(caret, caret);
    this.#followCaret();
  }

  #hasFocus() {
    return document.activeElement === this.#area;
  }

  #paint() {
    /** @type {import("./code.js").Marked[]} */
    const squiggles = this.#problems.flatMap(({ range, severity }) => (range ? [{ range, as: severity === "error" ? "at-error" : "at-warning" }] : []));
    paint(this.#painted, this.#area.value, this.#lexicon, [...highlights(this.#ranges), ...squiggles]);
    this.node.style.setProperty("--lines", String(this.#area.value ? this.#painted.childElementCount : 0));
  }

  #followCaret() {
    const row = this.#painted.children[this.#area.value.slice(0, this.#area.selectionEnd).split("\n").length - 1];
    if (row && row.clientHeight < this.#frame.clientHeight) bringIntoView(this.#frame, row);
  }

  /** @param {string} kind an input type; typing and deleting are each undone a run at a time */
  #changed(kind) {
    // The old places no longer fit the text.
    [this.#problems, this.#ranges] = [[], []];
    const isRun = /^(insertText|insertCompositionText|deleteContent)/.test(kind);
    this.#edited?.(this.#area.value, isRun ? `${this.#area.id} ${kind} ${this.#bursts}` : "");
    this.#followCaret();
  }

  /** @returns {number} where the line starts in which the selection does */
  #lineStart() {
    return this.#area.value.slice(0, this.#area.selectionStart).lastIndexOf("\n") + 1;
  }

  /** @param {InputEvent} event */
  #breakLine(event) {
    const { value, selectionStart, selectionEnd } = this.#area;
    const line = value.slice(this.#lineStart(), selectionStart);
    event.preventDefault();
    this.#area.setRangeText(`\n${line.match(/^[ \t]*/)?.[0]}${OPENS.test(line) ? INDENT : ""}`, selectionStart, selectionEnd, "end");
    this.#bursts++;
    this.#changed("insertText");
  }

  /** @param {KeyboardEvent} event */
  #keyPressed(event) {
    const isLeaving = this.#isLeaving;
    if (event.key !== "Shift") this.#isLeaving = event.key === "Escape";
    if (/^(Arrow|Home|End)/.test(event.key)) this.#bursts++;
    if (event.key !== "Tab" || isLeaving || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    this.#indent(event.shiftKey);
  }

  /** @param {boolean} isBack */
  #indent(isBack) {
    const { value, selectionStart, selectionEnd } = this.#area;
    if (selectionStart === selectionEnd && !isBack) {
      this.#area.setRangeText(INDENT, selectionStart, selectionEnd, "end");
    } else {
      const start = this.#lineStart();
      const rest = value.slice(Math.max(selectionEnd - 1, selectionStart)).search(/\n|$/);
      const end = Math.max(selectionEnd - 1, selectionStart) + rest;
      const shifted = value.slice(start, end).replace(isBack ? /^(?: {1,2}|\t)/gm : /^(?=.)/gm, isBack ? "" : INDENT);
      this.#area.setRangeText(shifted, start, end, "select");
      const caret = Math.max(selectionStart + shifted.length - (end - start), start);
      if (selectionStart === selectionEnd) this.#area.setSelectionRange(caret, caret);
    }
    if (this.#area.value !== value) this.#changed("");
  }
}
