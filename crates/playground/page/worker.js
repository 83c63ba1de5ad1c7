// A site's worker. It gets Denote's WebAssembly first, and then one question at a time. crates/web is the other side.

/** Loaded definitions are never freed, so past this size the worker gives way to a new one. */
const MOST_MEMORY = 256 << 20;

/** @type {{ memory: WebAssembly.Memory, answer: (question: number, request: number) => number }} */
let denote;
/** @type {Uint8Array[]} */
let given = [];
let result = "";

const imports = {
  /** @param {number} start */
  wasm_minimal_protocol_write_args_to_buffer(start) {
    for (const bytes of given) {
      new Uint8Array(denote.memory.buffer).set(bytes, start);
      start += bytes.length;
    }
  },
  /** @param {number} start @param {number} length */
  wasm_minimal_protocol_send_result_to_host(start, length) {
    result = new TextDecoder().decode(new Uint8Array(denote.memory.buffer, start, length));
  },
};

/**
 * @param {string[]} texts the question and the request
 * @returns {Reply}
 */
function reply(texts) {
  given = texts.map((text) => new TextEncoder().encode(text));
  try {
    const isRefused = denote.answer(given[0]?.length ?? 0, given[1]?.length ?? 0) !== 0;
    const isSound = denote.memory.buffer.byteLength < MOST_MEMORY;
    return isRefused ? { kind: "usage", message: result, isSound } : { answer: JSON.parse(result), isSound };
  } catch (error) {
    // Firefox has a name of its own for a full stack.
    const isTooDeep = error instanceof Error && ["RangeError", "InternalError"].includes(error.name);
    return isTooDeep
      ? { kind: "nesting-limit", message: "this nests deeper than the browser's stack allows; the command line takes more", isSound: false }
      : { kind: "internal", message: "Denote itself failed on this request", isSound: false };
  }
}

onmessage = async ({ data }) => {
  if (Array.isArray(data)) return postMessage(reply(data));
  try {
    const { instance } = await WebAssembly.instantiate(/** @type {ArrayBuffer} */ (data), { typst_env: imports });
    denote = /** @type {typeof denote} */ (instance.exports);
    postMessage("");
  } catch (error) {
    postMessage(String(error));
  }
};
