/**
 * For a slider that moves faster than the server answers: one task runs at a time, and of those
 * that wait only the newest is kept.
 */
export function newestOnly() {
  /** @type {(() => Promise<unknown>) | null} */
  let waiting = null;
  let running = false;
  return async (/** @type {() => Promise<unknown>} */ task) => {
    waiting = task;
    if (running) return;
    running = true;
    try {
      while (waiting) {
        const next = waiting;
        waiting = null;
        await next();
      }
    } finally {
      running = false;
    }
  };
}

/** Runs tasks one after the other, in the order given. */
export function inTurn() {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  /**
   * @template T
   * @param {() => Promise<T>} task
   */
  return (task) => {
    const outcome = last.then(task, task);
    last = outcome;
    return outcome;
  };
}
