// Asks `equiv` for ever more trials while there is time, so that a slow machine gets a weaker answer and not none.

import { ask } from "./engine.js";
import { request } from "./session.js";

const TRIALS = [50, 300, 2000];
/** A round is left out if it promises to take longer. */
const ROUND_MS = 5000;

/**
 * @param {AbortSignal} signal
 * @param {(answer: Answer) => void} show is given each answer that improves on the last
 */
export async function seekDifference(signal, show) {
  for (const [round, trials] of TRIALS.entries()) {
    const started = performance.now();
    const answer = await ask("equiv", { ...request(), trials }, signal);
    if (signal.aborted || (round > 0 && !answer.says)) return;
    show(answer);
    const promised = ((performance.now() - started) * (TRIALS[round + 1] ?? 0)) / trials;
    if (answer.verdict !== "no-difference-found" || promised > ROUND_MS) return;
  }
}
