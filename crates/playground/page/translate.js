// Changing the dialect keeps the text, and offers to translate it.

import { bookCalled } from "./books.js";
import { button } from "./dom.js";
import { ask } from "./engine.js";
import { dismiss, notify } from "./notice.js";
import { edit, editAsNew, ownBook, request, session, travel } from "./session.js";

/** @type {Pick<Work, "lang" | "program"> | undefined} The last dialect that was chosen and accepted this text. */
let writtenIn;

/** Denote accepted the session's program. */
export function noteAccepted() {
  if (!ownBook() && writtenIn?.program !== session.program) writtenIn = { lang: session.lang, program: session.program };
}

/** @param {string} from */
async function translateFrom(from) {
  const { lang: to, program } = session;
  const answer = await ask("translate", { ...request(), lang: from, to }, new AbortController().signal);
  if (session.lang !== to || session.program !== program) return;
  if (answer.program === undefined) {
    return notify(`There is no translation: ${answer.error?.message}.`, button(`Back to ${from}`, () => edit({ lang: from }), "primary"));
  }
  edit({ program: answer.program.trimEnd(), positions: {}, line: null, vary: "" });
  const remarks = [...(answer.warnings ?? []).map((warning) => `Not kept: ${warning.message}.`), ...(answer.encoding ?? []).map((note) => `Our encoding: ${note}.`)];
  if (remarks.length) notify(remarks.join(" "));
}

/** @param {string} lang */
export function changeDialect(lang) {
  const [from, hadOwn] = [writtenIn?.program === session.program ? writtenIn.lang : lang, ownBook() !== ""];
  (hadOwn ? editAsNew : edit)({ lang, book: "", positions: {} });
  if (hadOwn) return notify(`This is ${lang} as printed, without your equations.`, button("Undo", () => travel("undo"), "primary"));
  if (from === lang) return;
  const offer = [from, lang].every((name) => bookCalled(name)?.translates) && button(`Translate it to ${lang}`, () => translateFrom(from), "primary");
  if (offer) notify(`This program was written in ${from}.`, offer, button("Keep the text", dismiss));
  else notify(`This program was written in ${from}, and there is no translation to ${lang}.`, button(`Back to ${from}`, () => changeDialect(from)));
}
