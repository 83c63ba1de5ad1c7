// The books' equations, as Denote put them into the page, and how they are set.

import { byId, element, sentence } from "./dom.js";

/** @type {PageData} */
export const pageData = JSON.parse(byId("data", HTMLScriptElement).text);

/**
 * @param {string} name
 * @returns {Book | undefined}
 */
export function bookCalled(name) {
  return pageData.books.find((book) => book.name === name);
}

/**
 * An equation, with phrases in typewriter type and subscripts lowered. Some serif fonts spoil `≠`, so it goes with the phrases.
 * @param {string} text
 * @returns {HTMLElement}
 */
export function formula(text) {
  /** @param {string} piece @param {number} index */
  const set = (piece, index) => {
    if (index % 2 === 0) return [piece];
    if (piece.startsWith("⟦")) return ["⟦", element("code", {}, piece.slice(1, -1)), "⟧"];
    return [piece.startsWith("_") ? element("sub", {}, piece.slice(1)) : element("code", {}, piece)];
  };
  /** @param {string} line */
  const pieces = (line) => line.replace(/^ +/, (indent) => "\u2002".repeat(indent.length)).split(/(⟦.*?⟧|".*?"|≠|(?<=dsem)_[A-Z]+)/);
  return element("div", { class: "formula" }, ...text.split("\n").map((line) => element("div", { class: "line" }, ...pieces(line).flatMap(set))));
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function equation(id) {
  const rule = bookCalled(id.split(".")[0] ?? "")?.rules.find((known) => known.id === id);
  const readings = (rule?.readings ?? []).map((reading) => element("p", { class: "reading" }, "Our reading: ", ...sentence(reading.says)));
  const caption = element("figcaption", { class: "caption" }, element("code", {}, id), rule?.ours && " (our reconstruction, not the book's)");
  return element("figure", { class: "card equation" }, caption, formula(rule?.text ?? ""), ...readings);
}
