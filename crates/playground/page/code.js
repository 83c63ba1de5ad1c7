// Colours a program and marks places in it. Colour is only a reading aid: Denote does the parsing.

import { bookCalled } from "./books.js";
import { element } from "./dom.js";

/** @typedef {{ range: Extent, as: "mark" | "at-error" | "at-warning" }} Marked */

const TOKEN = /(?<comment>(?:#|\/\/).*)|(?<literal>"(?:\\[^]|[^"\\])*"|'[^'\n]*'|\d+)|(?<word>[\p{L}_][\p{L}\p{N}_]*(?:-\p{L}+)*)|[^]/gu;

/**
 * @param {string} text
 * @param {string} lang
 * @param {Marked[]} marks
 * @returns {DocumentFragment}
 */
export function painted(text, lang, marks) {
  const keywords = new Set(bookCalled(lang)?.keywords);
  const characters = Array.from(text.matchAll(TOKEN)).flatMap(({ 0: token, groups }) => {
    const colour = groups?.comment ? "comment" : groups?.literal ? "literal" : keywords.has(token) ? "keyword" : "";
    return Array.from(token, (character) => ({ character, colour, mark: "" }));
  });
  for (const { range: [start, end], as } of marks) {
    // An empty place, such as that of a missing `;`, is shown on the character before it.
    for (const marked of characters.slice(start < end ? start : Math.max(start - 1, 0), end)) marked.mark = as;
  }
  const fragment = document.createDocumentFragment();
  let run = "";
  characters.forEach(({ character, colour, mark }, index) => {
    run += character;
    const next = characters[index + 1];
    if (next?.colour === colour && next.mark === mark) return;
    const coloured = colour ? element("span", { class: colour }, run) : run;
    fragment.append(mark === "mark" ? element("mark", {}, coloured) : mark ? element("span", { class: mark }, coloured) : coloured);
    run = "";
  });
  return fragment;
}

/**
 * A program that scrolls to its first marked place.
 * @param {string} text
 * @param {string} lang
 * @param {Extent[]} ranges
 * @returns {HTMLElement}
 */
export function listing(text, lang, ranges) {
  const marks = ranges.map((range) => /** @type {Marked} */ ({ range, as: "mark" }));
  const node = element("pre", { class: "listing" }, painted(text.trimEnd(), lang, marks));
  requestAnimationFrame(() => {
    node.scrollTop = (node.querySelector("mark")?.offsetTop ?? 0) - node.clientHeight / 2;
    if (node.scrollHeight > node.clientHeight) node.tabIndex = 0;
  });
  return node;
}
