// Start a simulation, follow it across reloads, and show what it found.
import { call, isSuperseded, latestOnly, post } from "../shared/api.js";
import { drawCharts } from "../shared/charts.js";
import { addCurlButton } from "../shared/curl.js";
import { element, failure, paragraph, partsOf } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, typed } from "../shared/fields.js";
import { showSections } from "../shared/presentation.js";
import { SIMULATION } from "./fields.js";
import { inWords } from "./words.js";

const JOB = "scriplab job";
const RETRY_MS = 2000;

function requestOf(form, game) {
  const value = (pointer) => typed(form.elements[pointer]);
  const inRounds = (pointer) =>
    typeof value(pointer) === "number" ? Math.round(value(pointer) * game.agents) : value(pointer);
  const ifAny = (fields) =>
    Object.values(fields).some((each) => each !== undefined) ? fields : undefined;
  const shock = ifAny({
    round: inRounds("/shocks/0/round"),
    per_agent: value("/shocks/0/per_agent"),
  });
  return {
    game,
    rounds: inRounds("/rounds"),
    replications: value("/replications"),
    churn: ifAny({ rate: value("/churn/rate"), grant: value("/churn/grant") }),
    shocks: shock && [shock],
    adapt_every: inRounds("/adapt_every"),
    candidates: value("/candidates"),
  };
}

export function simulationPanel(section, editor) {
  const [form, output, progress, cancel] = partsOf(
    section,
    "form",
    ".output",
    "progress",
    "#cancel",
  );
  const start = element("button", { className: "primary" }, "Start the simulation");
  const nextSignal = latestOnly();
  const jobPath = () => `v1/simulations/${encodeURIComponent(localStorage.getItem(JOB))}`;
  const showFailure = (message) => output.replaceChildren(failure(message));

  function showJob(job, shown) {
    const isRunning = !job.finished_at;
    progress.hidden = cancel.hidden = !isRunning;
    start.disabled = isRunning;
    progress.value = job.progress;
    drawCharts(section, []);
    if (shown) showSections(section, shown.sections, shown.decision);
    else if (job.error) showFailure(`The simulation failed. ${inWords(job.notice)}`);
    else output.replaceChildren(paragraph(`The simulation is ${job.status}.`));
    return isRunning;
  }

  async function watch() {
    const [path, signal] = [jobPath(), nextSignal()];
    for (let wait = 0; ; wait = 1) {
      try {
        const job = await call(`${path}?wait=${wait}`, { signal });
        if (!showJob(job, job.result && (await call(`${path}/presentation`, { signal })))) return;
      } catch (error) {
        if (isSuperseded(error)) return;
        if (error.status === 404) {
          localStorage.removeItem(JOB);
          showJob({ status: "no longer stored", finished_at: true, progress: 0 });
          return;
        }
        showFailure(`${inWords(error)} The page will keep asking.`);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  form.append(fieldGrid(fieldsOf(SIMULATION, "", {})), start);
  form.onsubmit = async (event) => {
    event.preventDefault();
    start.disabled = true;
    section.classList.remove("stale");
    markErrors(form, [], inWords);
    try {
      localStorage.setItem(JOB, (await post("v1/simulations", requestOf(form, editor.game()))).id);
      watch();
    } catch (error) {
      start.disabled = false;
      showFailure(
        error.errors.length ? markErrors(form, error.errors, inWords).join(" ") : inWords(error),
      );
    }
  };
  cancel.onclick = () => post(`${jobPath()}/cancel`).catch((error) => showFailure(inWords(error)));
  addCurlButton(section, () => ({ path: "v1/simulations", body: requestOf(form, editor.game()) }));
  if (localStorage.getItem(JOB)) watch();
}
