// Asks Denote a question: the server, or in a site the WebAssembly in a worker. Neither holds up typing.

import { pageData } from "./books.js";

/**
 * @param {string} kind
 * @param {string} message
 * @returns {Answer}
 */
function unanswered(kind, message) {
  return { outcome: kind.endsWith("-limit") ? "limit" : "refused", error: { kind, message } };
}

/**
 * @param {string} question
 * @param {string} body
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function askServer(question, body, signal) {
  try {
    return await (await fetch(`/api/${question}`, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal })).json();
  } catch {
    return unanswered("offline", "the server does not answer; is `denote serve` still running?");
  }
}

/** @type {Worker | undefined} The worker, while it has no question. */
let idleWorker;
/** @type {Promise<{ script: string, bytes: ArrayBuffer }> | undefined} */
let unpacked;

/**
 * @param {Engine} engine
 * @returns {Promise<Worker>}
 */
async function startWorker({ worker: source, module }) {
  unpacked ??= (async () => {
    const text = atob(module);
    const packed = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    const bytes = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
    return { bytes, script: URL.createObjectURL(new Blob([source], { type: "text/javascript" })) };
  })();
  const { script, bytes } = await unpacked;
  const worker = new Worker(script);
  return new Promise((resolve, reject) => {
    worker.onerror = (event) => reject(new Error(event.message));
    worker.onmessage = ({ data }) => (data ? reject(new Error(data)) : resolve(worker));
    worker.postMessage(bytes);
  });
}

/**
 * WebAssembly cannot be interrupted, so a run that is stale or out of time goes with its worker.
 * @param {Engine} engine
 * @param {string} question
 * @param {string} body
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
async function askWorker(engine, question, body, signal) {
  const ready = idleWorker;
  idleWorker = undefined;
  const worker = ready ?? (await startWorker(engine));
  return new Promise((resolve) => {
    /** @param {Answer} answer @param {boolean} isIdle */
    const settle = (answer, isIdle) => {
      clearTimeout(timer);
      signal.removeEventListener("abort", drop);
      worker.onmessage = null;
      if (isIdle && !idleWorker) idleWorker = worker;
      else worker.terminate();
      resolve(answer);
    };
    const drop = () => settle({}, false);
    const timer = setTimeout(() => settle(unanswered("time-limit", "the run reached its time limit"), false), engine.seconds * 1000);
    if (signal.aborted) return settle({}, true);
    signal.addEventListener("abort", drop);
    worker.onmessage = (/** @type {MessageEvent<Reply>} */ { data }) => {
      settle("answer" in data ? data.answer : unanswered(data.kind, data.message), data.isSound);
    };
    worker.postMessage([question, body]);
  });
}

/**
 * Once `signal` is aborted, the answer means nothing.
 * @param {string} question
 * @param {object} request
 * @param {AbortSignal} signal
 * @returns {Promise<Answer>}
 */
export function ask(question, request, signal) {
  const body = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value));
  if (!pageData.engine) return askServer(question, body, signal);
  return askWorker(pageData.engine, question, body, signal).catch((error) => {
    return unanswered("no-engine", `this browser cannot start Denote's WebAssembly (${error.message})`);
  });
}
