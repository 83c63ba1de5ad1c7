// Changing the dialect keeps the text, and offers to translate it.

import { button } from "./dom.js";
import { ask } from "./engine.js";
import { dismiss, notify } from "./notice.js";
import { edit, request, session } from "./session.js";

/** @type {Pick<Work, "lang" | "program"> | undefined} The last dialect that was chosen and accepted this text. */
let writtenIn;

/** Denote accepted the session's program. */
export function noteAccepted() {
  if (writtenIn?.program !== session.program) writtenIn = { lang: session.lang, program: session.program };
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
  const from = writtenIn?.program === session.program ? writtenIn.lang : lang;
  edit({ lang, positions: {} });
  if (from === lang) return;
  notify(`This program was written in ${from}.`, button(`Translate it to ${lang}`, () => translateFrom(from), "primary"), button("Keep the text", dismiss));
}
