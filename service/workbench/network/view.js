// Designing a network: each change gets new advice, and every panel follows it.
import { post } from "../shared/api.js";
import { actions, button, counted, failure, fill } from "../shared/dom.js";
import { follower } from "../shared/follower.js";
import { isListOfObjects, opener, putInLink } from "../shared/link.js";
import { about, present, showSections } from "../shared/presentation.js";
import { forgetTitle, reportButton } from "../shared/report.js";
import { editorPanel } from "./editor.js";
import { firstYearForm, firstYearPanel } from "./first-year.js";
import { checkLevers } from "./levers.js";
import { doubtsOf } from "./measured.js";
import { pinnedPanel } from "./pinned.js";
import { PRESETS } from "./presets.js";
import { statusBar } from "./status.js";

const TYPING_PAUSE_MS = 400;

const isWhole = ({ network, measured, levers }) =>
  isListOfObjects(network.types) &&
  (!measured || Array.isArray(measured.doubts)) &&
  (!levers || Array.isArray(levers));

export function networkView() {
  const section = (id) => document.getElementById(id);
  const panels = ["design", "today", "changes", "pinned", "grants", "balances", "first-year"];
  const followers = panels.map(section);
  const [lead, today, changes, , grants, balances, year] = followers;
  const [output, results] = [lead.querySelector(".output"), grants.parentElement];
  const follow = follower(followers, TYPING_PAUSE_MS, refresh, fail);
  const status = statusBar(section("status"), stop, ask);
  const yearForm = firstYearForm(year.querySelector("form"));
  const editor = editorPanel(section("network-editor"), yearForm, ask, clear);
  const pinned = pinnedPanel(section("pinned"), editor, compare);
  const firstYear = firstYearPanel(year, editor, yearForm, withSimulation);
  let found, asked, shown;

  function ask() {
    putInLink("network", editor.design());
    firstYear.pause();
    status.working("Starting…");
    follow();
  }

  function stop() {
    follow.stop();
    status.stopped();
  }

  /** Another network's answers would be read as this one's, even dimmed. */
  function clear() {
    forgetTitle("networks/advice");
    lead.classList.remove("bad");
    fill(output);
    firstYear.clear();
    results.hidden = today.hidden = changes.hidden = true;
  }

  function fail(error) {
    const marked = editor.showErrors(error.errors ?? []);
    const messages = marked.length ? marked : [editor.inWords(error)];
    lead.classList.add("bad");
    fill(output, messages.map(failure));
    changes.hidden = true;
    status.finished(messages[0]);
  }

  function compare() {
    pinned.show(found);
    showSections(grants, pinned.withItsCurve(about(shown, "grants"), found));
  }

  /** The page and its report are made from the same request. */
  function show(presentation, { report, ...body }) {
    const { design, shipped } = found;
    const buttons = actions(
      reportButton("networks/advice", { body, options: report }, editor.inWords),
      shipped && button("Pin this design, to compare", () => pinned.pin(found)),
      design.measured &&
        button("Treat it as my own guess", () => editor.load({ ...design, measured: undefined })),
    );
    const others = { grants: null, simulation: null, guesses: null };
    results.hidden = false;
    present(
      (shown = presentation),
      lead,
      { today, changes, balances, ...others },
      { actions: buttons },
    );
    compare();
    status.finished(shown.decision);
  }

  /** Shows the answer again with a job that has simulated its policy, and gives that part of it. */
  async function withSimulation(simulation, signal) {
    const request = { ...asked, simulation };
    show(await post("v1/networks/advice/presentation", request, signal), request);
    return about(shown, "simulation");
  }

  async function refresh(signal, done) {
    const design = editor.design();
    editor.showErrors([]);
    editor.checkStep();
    const [request, { inOptions: report }] = [editor.request(), editor.units()];
    const { network } = request;
    // Today's policy takes one equilibrium, so it is shown while the search runs.
    const hasToday = network.policy.grant !== undefined || network.policy.credit_limit > 0;
    if (hasToday) status.working("Step 1 of 2: solving today's policy…");
    const path = "v1/networks/equilibrium/presentation";
    showSections(
      today,
      hasToday ? about(await post(path, { network, report }, signal), "today") : [],
    );
    done(today);
    editor.ranges.check();
    checkLevers(request.levers);
    const step = hasToday ? "Step 2 of 2: searching" : "Searching";
    const work = `${step} ${counted(request.levers.length, "lever")} for the best safe policy…`;
    asked = { ...request, report: { ...report, ...doubtsOf(design.measured) } };
    const search = post("v1/networks/advice/presentation", asked, signal);
    const presentation = await status.searching(work, search);

    const { answer: advice } = presentation;
    const { recommended_policy: policy, at_recommended_policy: state } = advice;
    found = { advice, shipped: policy && { ...network, policy }, state, design };
    show(presentation, asked);
    year.hidden = !state;
    done(...followers);
    editor.ranges.assume(advice.uncertainty);
    if (state) firstYear.show(found);
  }

  section("to-design").onclick = () => lead.parentElement.scrollIntoView();
  section("to-editor").onclick = () => section("network-editor").scrollIntoView();
  const linked = { design: editor.design, load: editor.replace };
  return { open: opener("network", linked, Object.values(PRESETS)[0], isWhole) };
}
