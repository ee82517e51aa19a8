// The design view's simulations. Each is run once, and is deleted when it is no longer shown.
import { call, post } from "../shared/api.js";

const kept = new Map(); // finished jobs, by their request
const stored = new Set(); // the ids of those, and of any that runs

function remove(id) {
  stored.delete(id);
  call(`v1/simulations/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
}

export function keepOnly(...jobs) {
  for (const [question, job] of kept) if (!jobs.includes(job)) kept.delete(question);
  for (const id of stored) if (!jobs.some((job) => job?.id === id)) remove(id);
}

addEventListener("pagehide", () => keepOnly());
export const isKept = (job) => stored.has(job?.id);

export async function simulate(request, signal, showProgress) {
  const question = JSON.stringify(request);
  if (kept.has(question)) return kept.get(question);
  const { id } = await post("v1/networks/simulations", request);
  stored.add(id);
  try {
    for (;;) {
      signal.throwIfAborted();
      const job = await call(`v1/simulations/${id}?wait=1`, { signal });
      if (job.result) return kept.set(question, job).get(question);
      if (job.finished_at) throw new Error(`The simulation is ${job.status}. ${job.error ?? ""}`);
      showProgress(job);
    }
  } catch (error) {
    if (stored.has(id)) remove(id);
    throw error;
  }
}
