// Simulates the design's first years from its launch, with and without a change of policy.
import { call } from "../shared/api.js";
import { drawCharts } from "../shared/charts.js";
import { addCurlButton } from "../shared/curl.js";
import { actions, button, failure, fill, folded, hint, paragraph, partsOf } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, valuesOf } from "../shared/fields.js";
import { follower } from "../shared/follower.js";
import { putInLink } from "../shared/link.js";
import { showSections } from "../shared/presentation.js";
import { boundsInUnits, inCredits, inUnits } from "./amounts.js";
import { CHANGE, REHEARSAL, RUN } from "./fields.js";
import { isKept, keepOnly, simulate } from "./jobs.js";
import { usualRun } from "./run.js";
import { unitsOf, withSlots } from "./units.js";
import { networkWords } from "./words.js";

const TYPING_PAUSE_MS = 500;
const [RUNS, SEED, WEEKS] = [5, 1, 52];

const isGiven = (value) => value !== undefined;
const hadTrouble = ({ result }) =>
  result.crashes.share > 0 || result.notices.some(({ code }) => code === "run_stalled");

/** A run that the decision does not rest on: one with a change, or a shorter one. */
async function trialOf(job, baseline, units, signal) {
  const query = new URLSearchParams({ ...units, ...(baseline && { baseline: baseline.id }) });
  const shown = await call(`v1/simulations/${job.id}/presentation?${query}`, { signal });
  const [first, ...others] = shown.sections.filter(
    ({ weight, topic }) => weight === "decision" || topic === "course",
  );
  return [{ ...first, title: baseline ? "" : `A shorter run: ${shown.decision}` }, ...others];
}

/** The form stands apart from the panel, since the editor keeps its values with the design. */
export function firstYearForm(form) {
  const suggestion = hint();
  const grid = (specs, prefix, values) => fieldGrid(fieldsOf(specs, prefix, values, withSlots));
  return {
    suggest: (...text) => fill(suggestion, text),
    value: () => ({
      change: valuesOf(form, CHANGE, "/changes/0"),
      run: valuesOf(form, { ...RUN, ...REHEARSAL }, ""),
    }),
    load: ({ change = {}, run = {} }) =>
      fill(
        form,
        grid(REHEARSAL, "", run),
        Object.assign(
          folded(
            "Try a change of policy, or a rush",
            suggestion,
            grid(CHANGE, "/changes/0", change),
          ),
          { open: Object.values(change).some(isGiven) },
        ),
        folded("How it is simulated", grid(RUN, "", run)),
      ),
  };
}

/** Twice what the commonest users care to hold. No grant floods if savers soak it up, or none come. */
function floodOf({ shipped: { types }, state }) {
  const members = [...types.keys()].filter((t) => !types[t].farms);
  const [commonest] = members.sort((a, b) => types[b].fraction - types[a].fraction);
  const flood = 2 * state.thresholds[commonest] - (state.lowest_balance ?? 0);
  return types[commonest].stay && !types.some((each) => each.fixed_threshold > flood) && flood;
}

/** `withSimulation` shows the advice again with a job, and gives the sections about that job. */
export function firstYearPanel(section, editor, year, withSimulation) {
  const [form, output, progress, title] = partsOf(section, "form", ".output", "progress", "h2");
  const [share, stop] = partsOf(section, "progress + span", "progress ~ button");
  let found, shipped; // `shipped` is in the user's unit.
  let judged; // the job that the decision rests on, with its `network` as text

  /** What is left empty shows its default. */
  function settings() {
    const given = year.value().run;
    const usual = usualRun(found.shipped, editor.units().inAYear, given.periods);
    for (const name in RUN) form.elements[`/${name}`].placeholder = usual[name];
    return Object.keys(RUN).map((name) => given[name] ?? usual[name]);
  }

  function changes() {
    const [periods] = settings();
    const {
      period = Math.floor(periods / 2),
      duration,
      demand,
      gift,
      ...rules
    } = year.value().change;
    const changed = Object.entries(rules).filter(([, value]) => isGiven(value));
    const policy = changed.length
      ? Object.fromEntries(changed.map(([name, value]) => [name.split("/")[1], value]))
      : undefined;
    const isAChange = [policy, demand, gift].some(isGiven);
    return isAChange ? [{ period, duration, demand, policy, gift }] : undefined;
  }

  /** A change may need finer steps than the design does. */
  const units = () => unitsOf({ ...editor.units(), network: shipped, changes: changes() });
  const inWords = networkWords(units);

  function requestFor(network, changes) {
    const [periods, users, adapt_every] = settings();
    const run = { periods, adapt_every, replications: RUNS, seed: SEED };
    return { network: { ...network, users }, changes, ...run };
  }

  function request() {
    const { steers } = year.value().run;
    const network = steers
      ? { ...found.shipped, policy: found.advice.launch_policy }
      : found.shipped;
    const steer_every = steers && (Math.round(editor.units().inAYear / WEEKS) || 1);
    if (!changes()) return { ...requestFor(network), steer_every };
    const given = { network: inUnits(network, editor.units().step), changes: changes() };
    const amounts = inCredits(given, units().step);
    return { ...requestFor(amounts.network, amounts.changes), steer_every };
  }

  /** For the job at this place among those that the panel needs. */
  const progressOf = (place, jobs) => (job) => {
    progress.value = (place + job.progress) / jobs;
    share.textContent = `${Math.floor(100 * progress.value)}% simulated`;
    progress.hidden = stop.hidden = share.hidden = false;
    if (job.status === "queued") fill(output, paragraph("The simulation waits for a worker."));
  };

  /** A run that stops short of a crash or a stall does not refute it. */
  function judge(job) {
    const network = JSON.stringify(found.shipped);
    const stands = judged?.network === network && isKept(judged.job) && hadTrouble(judged.job);
    const isShorter = stands && job.request.periods < judged.job.request.periods;
    if (!isShorter || job.result.crashes.share) judged = { network, job };
    return judged.job;
  }

  async function refresh(signal, done) {
    const [asked, { inOptions }] = [request(), units()];
    const trial = ["steer_every", "changes"].find((name) => asked[name]);
    const wanted = [
      requestFor(found.shipped),
      ...(trial ? [asked, { ...asked, [trial]: undefined }] : []),
    ];
    const jobs = [];
    for (const each of wanted)
      jobs.push(await simulate(each, signal, progressOf(jobs.length, wanted.length)));
    const [plain, tried = plain, baseline] = jobs;
    const decisive = judge(plain);
    let sections = await withSimulation(decisive.id, signal);
    title.textContent = sections[0].title;
    if (tried !== decisive) {
      const isRetold = trial === "changes" && decisive === plain;
      const first = { ...sections[0], charts: [], ...(isRetold && { paragraphs: [] }) };
      sections = [first, ...(await trialOf(tried, baseline, inOptions, signal))];
    }
    keepOnly(decisive, ...jobs);
    markErrors(form, [], inWords);
    progress.hidden = stop.hidden = share.hidden = true;
    showSections(section, sections);
    done(section);
  }

  function clear() {
    progress.hidden = share.hidden = stop.hidden = true;
    drawCharts(section, []);
    fill(output);
  }

  function fail(error) {
    const [errors, message] = [boundsInUnits(error.errors ?? [], units().step), inWords(error)];
    const unplaced = markErrors(form, errors, inWords).join(" ");
    clear();
    fill(output, failure(unplaced || (errors.length ? "Mend the marked field below." : message)));
  }

  const follow = follower([section], TYPING_PAUSE_MS, refresh, fail);
  stop.onclick = () => {
    follow.stop();
    clear();
    section.classList.remove("stale");
    fill(output, paragraph("The simulation was stopped."), actions(button("Run it again", follow)));
  };
  form.oninput = () => {
    putInLink("network", editor.design());
    if (shipped) follow();
  };
  // Leaving the page deleted the jobs.
  addEventListener("pageshow", () => shipped && follow());
  form.onsubmit = (event) => event.preventDefault();
  addCurlButton(section, () => shipped && { path: "v1/networks/simulations", body: request() });
  return {
    clear,
    /** Its answer would be drawn beside a form that has changed. */
    pause() {
      shipped = undefined;
      follow.stop();
    },
    show(answer) {
      const [{ step, roughly }, flood] = [editor.units(), floodOf(answer)];
      [found, shipped] = [answer, inUnits(answer.shipped, step)];
      const offer =
        flood > 0 &&
        ` To see a flood, try a new grant of ${roughly(flood)}: twice what the commonest users care to hold.`;
      year.suggest("Fill in what changes.", offer);
      follow();
    },
  };
}
