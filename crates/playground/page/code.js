// Colours a text and marks places in it. Colour is only a reading aid: Denote does the parsing.

import { bringIntoView, element } from "./dom.js";

/** @typedef {{ range: Extent, as: "mark" | "at-error" | "at-warning" }} Marked */
/** @typedef {{ text: string, colour: string, mark: string }} Stretch */

const PROGRAM_TOKEN = /(?<comment>(?:#|\/\/).*|\/\*[^]*?(?:\*\/|$)|\(\*[^]*?(?:\*\)|$))|(?<literal>"(?:\\[^]|[^"\\])*"|'[^'\n]*'|\d+)|[\p{L}_][\p{L}\p{N}_]*(?:-\p{L}+)*|[^]/gu;

/** @type {Lexicon} */
export const DEFINITION_LEXICON = {
  token: /(?<comment>--.*)|(?<literal>⟦[^⟧\n]*⟧|\[\[.*?\]\]+|"(?:\\.|[^"\\\n])*")|[\p{L}_][\p{L}\p{N}_]*(?:-[\p{L}\p{N}]+)*|[^]/gu,
  keywords: "denote book extends syntax precedence tokens domains signatures equations run errors readings branches if then else otherwise where let in FIX".split(" "),
};

/**
 * @param {Book | undefined} book
 * @returns {Lexicon}
 */
export function programLexicon(book) {
  return { token: PROGRAM_TOKEN, keywords: book?.keywords ?? [] };
}

/**
 * The classes of each character. A place that is empty or blank, such as that of a missing `;`, would not show,
 * so it moves to the last character before it that does.
 * @param {string} text
 * @param {Marked[]} marks
 * @returns {string[]}
 */
function marking(text, marks) {
  const characters = marks.length ? Array.from(text) : [];
  const marked = characters.map(() => "");
  for (const { range: [start, end], as } of marks) {
    const isBlank = !characters.slice(start, end).some((character) => character.trim());
    const first = isBlank ? characters.findLastIndex((character, index) => index < end && character.trim()) : start;
    for (let index = Math.max(first, 0); index < Math.min(isBlank ? first + 1 : end, marked.length); index++) marked[index] += `${as} `;
  }
  return marked;
}

/**
 * @param {string} text
 * @param {Lexicon} lexicon
 * @param {Marked[]} marks
 * @returns {Stretch[][]} each line with its line break
 */
function runsByLine(text, lexicon, marks) {
  const [known, marked] = [new Set(lexicon.keywords), marking(text, marks)];
  /** @type {Stretch[]} */
  let line = [];
  let index = 0;
  const lines = [line];
  for (const { 0: token, groups } of `${text}\n`.matchAll(lexicon.token)) {
    const colour = groups?.comment ? "comment" : groups?.literal ? "literal" : known.has(token) ? "keyword" : "";
    for (const character of token) {
      const [mark, last] = [marked[index++] ?? "", line.at(-1)];
      if (last?.colour === colour && last.mark === mark) last.text += character;
      else line.push({ text: character, colour, mark });
      if (character === "\n") lines.push(line = []);
    }
  }
  return lines.slice(0, -1);
}

/**
 * @param {Stretch[]} runs
 * @returns {HTMLElement}
 */
function lineOf(runs) {
  const line = element("span", { class: "row" });
  let parent = line;
  runs.forEach(({ text, colour, mark }, index) => {
    if (mark !== runs[index - 1]?.mark) parent = mark ? line.appendChild(element(mark.includes("mark") ? "mark" : "span", { class: mark })) : line;
    parent.append(colour ? element("span", { class: colour }, text) : text);
  });
  return line;
}

/** @type {WeakMap<Element, string[]>} What each line of a painted element holds. */
const paintings = new WeakMap();

/**
 * Replaces only the lines that changed, so that a key costs little in a long text.
 * @param {HTMLElement} node
 * @param {string} text
 * @param {Lexicon} lexicon
 * @param {Marked[]} marks
 */
export function paint(node, text, lexicon, marks) {
  const lines = runsByLine(text, lexicon, marks);
  const [before, now] = [paintings.get(node) ?? [], lines.map((runs) => JSON.stringify(runs))];
  const { head, tail } = commonEnds(before, now);
  for (const stale of Array.from(node.children).slice(head, before.length - tail)) stale.remove();
  const fresh = document.createDocumentFragment();
  for (const runs of lines.slice(head, now.length - tail)) fresh.append(lineOf(runs));
  node.insertBefore(fresh, node.children[head] ?? null);
  paintings.set(node, now);
}

/**
 * How many items two sequences share at their start, and how many more at their end.
 * @param {ArrayLike<string>} one
 * @param {ArrayLike<string>} other
 * @returns {{ head: number, tail: number }}
 */
export function commonEnds(one, other) {
  const most = Math.min(one.length, other.length);
  let [head, tail] = [0, 0];
  while (head < most && one[head] === other[head]) head++;
  while (head + tail < most && one[one.length - 1 - tail] === other[other.length - 1 - tail]) tail++;
  return { head, tail };
}

/**
 * @param {Extent[]} ranges
 * @returns {Marked[]}
 */
export function highlights(ranges) {
  return ranges.map((range) => ({ range, as: "mark" }));
}

/**
 * A text to read, which scrolls to its first marked place.
 * @param {string} text
 * @param {Lexicon} lexicon
 * @param {Extent[]} ranges
 * @returns {HTMLElement}
 */
export function listing(text, lexicon, ranges) {
  const node = element("pre", { class: "listing" });
  paint(node, text, lexicon, highlights(ranges));
  if (ranges.length) requestAnimationFrame(() => bringIntoView(node, node.querySelector("mark")));
  return node;
}
