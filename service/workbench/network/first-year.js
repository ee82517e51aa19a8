// Simulates the design's first years from its launch, with and without a change of policy.
import { call, post } from "../shared/api.js";
import { addCurlButton } from "../shared/curl.js";
import { actions, button, failure, fill, folded, hint, paragraph, partsOf } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, valuesOf } from "../shared/fields.js";
import { follower } from "../shared/follower.js";
import { putInLink } from "../shared/link.js";
import { noticeList, warningsOf } from "../shared/notices.js";
import { boundsInUnits, inCredits, inUnits } from "./amounts.js";
import { courseInWords, crashInWords, drawCourse, spanOf } from "./course.js";
import { CHANGE, RUN } from "./fields.js";
import { meanBalance, membersOf } from "./rest.js";
import { usualRun } from "./run.js";
import { unitsOf, withSlots } from "./units.js";
import { networkWords } from "./words.js";

const TYPING_PAUSE_MS = 500;
const [RUNS, SEED] = [5, 1];
// The page shows the course of a simulation, and not its averages or the prediction.
const ABOUT_AVERAGES = [
  "estimates_mix_a_change",
  "estimates_before_rest",
  "prediction_on_a_coarse_grid",
];

const isGiven = (value) => value !== undefined;
const stallIn = ({ result }) => result.notices.find(({ code }) => code === "run_stalled");

/** The job is deleted once it has been read or is no longer wanted, so none piles up. */
async function simulate(request, signal, showProgress) {
  const path = `v1/simulations/${(await post("v1/networks/simulations", request)).id}`;
  const remove = () => call(path, { method: "DELETE", keepalive: true }).catch(() => {});
  addEventListener("pagehide", remove);
  try {
    for (;;) {
      signal.throwIfAborted();
      const job = await call(`${path}?wait=1`, { signal });
      if (job.result) return job;
      if (job.finished_at) throw new Error(`The simulation is ${job.status}. ${job.error ?? ""}`);
      showProgress(job);
    }
  } finally {
    removeEventListener("pagehide", remove);
    remove();
  }
}

/** The form stands apart from the panel, since the editor keeps its values with the design. */
export function firstYearForm(form) {
  const suggestion = hint();
  const grid = (specs, prefix, values) => fieldGrid(fieldsOf(specs, prefix, values, withSlots));
  return {
    suggest: (...text) => fill(suggestion, text),
    value: () => ({ change: valuesOf(form, CHANGE, "/changes/0"), run: valuesOf(form, RUN, "") }),
    load: ({ change = {}, run = {} }) =>
      fill(
        form,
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
  const [commonest] = membersOf({ types }).sort((a, b) => types[b].fraction - types[a].fraction);
  const flood = 2 * state.thresholds[commonest];
  return types[commonest].stay && !types.some((each) => each.fixed_threshold > flood) && flood;
}

/** `onTrouble` is called when a crash or a stall of the policy to ship is found, or is refuted. */
export function firstYearPanel(section, editor, year, onTrouble) {
  const [form, output, progress, title] = partsOf(section, "form", ".output", "progress", "h2");
  const [share, stop] = partsOf(section, "progress + span", "progress ~ button");
  const charts = [...section.querySelectorAll(".chart")];
  const troubles = new Map(); // the job in which each network crashed or stalled
  let found, shipped, plain; // `shipped` is in the user's unit.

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

  function request() {
    const [periods, users, adapt_every] = settings();
    const amounts = inCredits({ network: { ...shipped, users }, changes: changes() }, units().step);
    return { ...amounts, periods, adapt_every, replications: RUNS, seed: SEED };
  }

  /** For the job at this place among those that the panel needs. */
  const progressOf = (place, jobs) => (job) => {
    progress.value = (place + job.progress) / jobs;
    share.textContent = `${Math.floor(100 * progress.value)}% simulated`;
    progress.hidden = stop.hidden = share.hidden = false;
    if (job.status === "queued") fill(output, paragraph("The simulation waits for a worker."));
  };

  /** A run that stops short of a crash or a stall does not refute it. */
  function noteTrouble(network, job) {
    const key = JSON.stringify(network);
    const known = troubles.get(key);
    const isAsLong = !known || job.request.periods >= known.request.periods;
    if (job.result.crashes.share || (isAsLong && stallIn(job))) troubles.set(key, job);
    else if (isAsLong) troubles.delete(key);
    if (troubles.get(key) !== known) onTrouble();
  }

  async function refresh(signal, done) {
    const [asked, shown, { shipped: network, state }] = [request(), units(), found];
    const atRest = editor.units().size(meanBalance(state, network));
    const question = JSON.stringify({ ...asked, changes: undefined });
    const isKnown = plain?.question === question;
    const jobs = asked.changes && !isKnown ? 2 : 1;
    const changed = asked.changes && (await simulate(asked, signal, progressOf(0, jobs)));
    if (!isKnown) {
      const job = await simulate(JSON.parse(question), signal, progressOf(jobs - 1, jobs));
      plain = { question, ...job };
    }
    noteTrouble(network, plain);
    markErrors(form, [], inWords);
    progress.hidden = stop.hidden = share.hidden = true;
    title.textContent = `The first ${spanOf(asked.periods, shown).replace(/^1 /, "")}`;
    const { result } = changed ?? plain;
    // Noise is a reason to doubt a crash, and so no news without one.
    const noNews = result.crashes.share ? [] : ["users_adapt_to_noise"];
    const warnings = warningsOf(result, ...ABOUT_AVERAGES, ...noNews);
    fill(output, courseInWords(plain, changed, atRest, shown), noticeList(warnings, inWords));
    drawCourse(charts, plain, changed, shown);
    done(section);
  }

  function clear() {
    for (const each of [progress, share, stop, ...charts]) each.hidden = true;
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
  form.onsubmit = (event) => event.preventDefault();
  addCurlButton(section, () => shipped && { path: "v1/networks/simulations", body: request() });
  return {
    clear,
    troubleOf({ shipped: network }) {
      const job = troubles.get(JSON.stringify(network));
      if (!job) return {};
      if (job.result.crashes.share) return { crash: crashInWords(job, editor.units()) };
      return { stall: `The policy was simulated from a launch. ${editor.inWords(stallIn(job))}` };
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
