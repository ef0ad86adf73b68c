// Keeps repeated work from running more often than is useful.

/**
 * Runs `job` on request, one at a time, and folds the requests that come meanwhile into one.
 * After each run it rests `factor()` times as long as the run took, within `least` and `most` milliseconds,
 * so that a slow server is asked less often. An urgent request, which is a user's, cuts the rest short.
 */
export function paced(job, { factor, least, most }) {
  let busy = false;
  let wanted = false;
  let isUrgent = false;
  let endRest = () => {};

  function rest(milliseconds) {
    return new Promise((resolve) => {
      endRest = resolve;
      setTimeout(resolve, milliseconds);
    });
  }

  async function run() {
    busy = true;
    try {
      while (wanted) {
        wanted = false;
        isUrgent = false;
        const start = performance.now();
        await job();
        if (!isUrgent) await rest(Math.min(Math.max(factor() * (performance.now() - start), least), most));
      }
    } finally {
      busy = false;
    }
  }

  return (urgent = false) => {
    wanted = true;
    isUrgent ||= urgent;
    if (urgent) endRest();
    if (!busy) run();
  };
}

/** Folds all calls before the next frame into one. */
export function oncePerFrame(job) {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame((time) => {
      asked = false;
      job(time);
    });
  };
}
