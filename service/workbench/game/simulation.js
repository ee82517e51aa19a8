// Start a simulation, follow it across reloads, and show what it found.
import { call, isSuperseded, latestOnly, post } from "../shared/api.js";
import { drawCharts } from "../shared/charts.js";
import { addCurlButton } from "../shared/curl.js";
import { element, failure, hint, paragraph, partsOf } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, typed } from "../shared/fields.js";
import { keep, recall } from "../shared/kept.js";
import { showSections } from "../shared/presentation.js";
import { SIMULATION } from "./fields.js";
import { inWords } from "./words.js";

const KEPT = "game simulation";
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
  const outdated = hint("This is for another game or other settings. Start it again for these.");
  const nextSignal = latestOnly();
  const inputs = () => [...form.querySelectorAll("input")];
  const request = () => requestOf(form, editor.game());
  const jobPath = () => `v1/simulations/${encodeURIComponent(job.id)}`;
  const showFailure = (message) => output.replaceChildren(failure(message));
  let { job, settings = {} } = recall(KEPT) ?? {}; // A job has its `id`, and what was `asked`.

  function remember() {
    settings = Object.fromEntries(inputs().map(({ name, value }) => [name, value]));
    keep(KEPT, { job, settings });
  }

  function compare() {
    outdated.hidden = !job || job.asked === JSON.stringify(request());
    section.classList.toggle("stale", !outdated.hidden);
  }

  function showJob({ finished_at: hasEnded, progress: share, error, notice, status }, shown) {
    const hadFocus = [start, cancel].includes(document.activeElement);
    progress.hidden = cancel.hidden = Boolean(hasEnded);
    start.ariaDisabled = String(!hasEnded);
    if (hadFocus && hasEnded) start.focus();
    progress.value = share;
    drawCharts(section, []);
    if (shown) showSections(section, shown.sections, shown.decision);
    else if (error) showFailure(`The simulation failed. ${inWords(notice)}`);
    else output.replaceChildren(paragraph(`The simulation is ${status}.`));
    return !hasEnded;
  }

  async function watch() {
    const [path, signal] = [jobPath(), nextSignal()];
    for (let wait = 0; ; wait = 1) {
      try {
        const found = await call(`${path}?wait=${wait}`, { signal });
        const shown = found.result && (await call(`${path}/presentation`, { signal }));
        if (!showJob(found, shown)) return;
      } catch (error) {
        if (isSuperseded(error)) return;
        if (error.status === 404) {
          job = undefined;
          remember();
          compare();
          showJob({ status: "no longer stored", finished_at: true, progress: 0 });
          return;
        }
        showFailure(`${inWords(error)} The page will keep asking.`);
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  }

  form.append(fieldGrid(fieldsOf(SIMULATION, "", {})), start);
  output.before(Object.assign(outdated, { hidden: true }));
  for (const input of inputs()) input.value = settings[input.name] ?? input.value;
  form.oninput = () => {
    remember();
    compare();
  };
  // A button that is disabled outright would lose the focus.
  form.onsubmit = async (event) => {
    event.preventDefault();
    if (start.ariaDisabled === "true") return;
    start.ariaDisabled = "true";
    markErrors(form, [], inWords);
    const asked = request();
    try {
      job = { id: (await post("v1/simulations", asked)).id, asked: JSON.stringify(asked) };
      watch();
    } catch (error) {
      [job, start.ariaDisabled] = [undefined, "false"];
      drawCharts(section, []);
      showFailure(
        error.errors.length ? markErrors(form, error.errors, inWords).join(" ") : inWords(error),
      );
    }
    form.oninput();
  };
  cancel.onclick = () => post(`${jobPath()}/cancel`).catch((error) => showFailure(inWords(error)));
  addCurlButton(section, () => ({ path: "v1/simulations", body: request() }));
  if (job) watch();
  return { compare };
}
