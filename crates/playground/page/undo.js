// One history for all the work. A text area's own would miss an example, a translation or an opened link.

const BURST_MS = 1500;
const MOST_UNDONE = 500;

/** @template State */
export class UndoHistory {
  /** @type {State[]} */
  past = [];
  /** @type {State[]} */
  future = [];
  #burst = "";
  #time = 0;

  /**
   * @param {State} before
   * @param {string} burst changes that follow each other closely under one name are undone together
   */
  record(before, burst) {
    const continues = burst !== "" && burst === this.#burst && performance.now() - this.#time < BURST_MS;
    if (!continues) this.past = [...this.past.slice(-MOST_UNDONE), before];
    [this.future, this.#burst, this.#time] = [[], burst, performance.now()];
  }

  /**
   * @param {"undo" | "redo"} way
   * @param {State} now
   * @returns {State | undefined}
   */
  travel(way, now) {
    const [from, to] = way === "undo" ? [this.past, this.future] : [this.future, this.past];
    if (from.length) to.push(now);
    this.#burst = "";
    return from.pop();
  }
}
