// Requests to the server, and the means to keep them from piling up.

/** @import { Routes } from "./types.js" */

/** Why a request has no answer. The status is 0 if the server was not reached. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @template {keyof Routes} R
 * @param {R} route
 * @param {Routes[R][0]} [body]
 * @returns {Promise<Routes[R][1] | Refusal>}
 */
export async function ask(route, body) {
  const request = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  try {
    const response = await fetch(`api/${route}`, request);
    const answer = await response.json();
    return response.ok ? answer : new Refusal(response.status, answer.error);
  } catch {
    return new Refusal(0, "the server does not answer; is `boscage serve` still running?");
  }
}

/**
 * Runs a job on demand, one run at a time. All the demands that come during a run make one more run.
 *
 * @param {(isCurrent: () => boolean) => Promise<void>} job It should show nothing once it is no longer current.
 * @returns {(delay?: number) => void} Demands a run, once no other demand has come for `delay` milliseconds.
 */
export function latest(job) {
  let [demands, timer, isRunning, isDue] = [0, 0, false, false];
  async function run() {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue) {
        isDue = false;
        const own = demands;
        await job(() => own === demands);
      }
    } finally {
      isRunning = false;
    }
  }
  return (delay = 0) => {
    demands += 1;
    isDue = false;
    clearTimeout(timer);
    timer = setTimeout(run, delay);
  };
}
