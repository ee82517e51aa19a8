// Designing a network: each change gets new advice, and every panel follows it.
import { post } from "../shared/api.js";
import { counted, percent } from "../shared/dom.js";
import { follower } from "../shared/follower.js";
import { isListOfObjects, opener, putInLink } from "../shared/link.js";
import { CRASHES } from "../templates.js";
import { showBalances } from "./balances.js";
import { showChanges } from "./changes.js";
import { designPanel } from "./design.js";
import { editorPanel } from "./editor.js";
import { firstYearForm, firstYearPanel } from "./first-year.js";
import { showGrants } from "./grants.js";
import { checkLevers } from "./levers.js";
import { pinnedPanel } from "./pinned.js";
import { PRESETS } from "./presets.js";
import { hasCrashed } from "./rest.js";
import { statusBar } from "./status.js";
import { showToday } from "./today.js";

const TYPING_PAUSE_MS = 400;

/** Asks again only if the question has changed, as it has not when a unit is renamed. */
function remembering(path) {
  let last = {};
  return async (body, signal) => {
    const question = JSON.stringify(body);
    if (question !== last.question) last = { question, answer: await post(path, body, signal) };
    return last.answer;
  };
}

function inALine({ today, at_recommended_policy: state }, crash) {
  if (!state) return "No policy is safe to ship.";
  if (crash) return "Do not ship this yet: the policy crashed in the simulation.";
  const then = `The policy to ship serves ${percent(state.service_rate)} of requests`;
  if (today && hasCrashed(today)) return `${then}. Today's policy ${CRASHES}.`;
  return today ? `${then}, and today's ${percent(today.service_rate)}.` : `${then}.`;
}

const isWhole = ({ network, measured, levers }) =>
  isListOfObjects(network.types) &&
  (!measured || Array.isArray(measured.doubts)) &&
  (!levers || Array.isArray(levers));

export function networkView() {
  const section = (id) => document.getElementById(id);
  const panels = ["design", "today", "changes", "pinned", "grants", "balances", "first-year"];
  const followers = panels.map(section);
  const [lead, today, changes, , grants, balances, year] = followers;
  const results = grants.parentElement;
  const follow = follower(followers, TYPING_PAUSE_MS, refresh, fail);
  const status = statusBar(section("status"), stop, ask);
  const yearForm = firstYearForm(year.querySelector("form"));
  const editor = editorPanel(section("network-editor"), yearForm, ask, clear);
  const pinned = pinnedPanel(section("pinned"), editor, compare);
  const design = designPanel(lead, editor, pinned.pin);
  const firstYear = firstYearPanel(year, editor, yearForm, onSimulated);
  const equilibriumOf = remembering("v1/networks/equilibrium");
  const adviceOn = remembering("v1/networks/advice");
  let found, isCurrent;

  function ask() {
    isCurrent = false;
    status.working("Starting…");
    follow();
  }

  function stop() {
    follow.stop();
    status.stopped();
  }

  /** Another network's answers would be read as this one's, even dimmed. */
  function clear() {
    design.clear();
    firstYear.clear();
    results.hidden = today.hidden = changes.hidden = true;
  }

  function fail(error) {
    const marked = editor.showErrors(error.errors ?? []);
    const messages = marked.length ? marked : [editor.inWords(error)];
    design.showFailure(messages);
    changes.hidden = true;
    status.finished(messages[0]);
  }

  function conclude() {
    const simulated = firstYear.troubleOf(found);
    design.show(found, simulated);
    status.finished(inALine(found.advice, simulated.crash));
  }

  /** A simulation may end after the form has changed, when its answer is out of date. */
  function onSimulated() {
    if (isCurrent) conclude();
  }

  function compare() {
    pinned.show(found);
    showGrants(grants, found, pinned.comparableTo(editor.units()), editor.units());
  }

  async function refresh(signal, done) {
    putInLink("network", editor.design());
    editor.showErrors([]);
    editor.checkStep();
    const request = editor.request();
    const { network } = request;
    // Today's policy takes one equilibrium, so it is shown while the search runs.
    const hasToday = network.policy.grant !== undefined;
    if (hasToday) status.working("Step 1 of 2: solving today's policy…");
    const now = hasToday && (await equilibriumOf({ network }, signal));
    showToday(today, { today: now, network }, editor);
    done(today);
    editor.ranges.check();
    checkLevers(request.levers);
    const step = hasToday ? "Step 2 of 2: searching" : "Searching";
    const work = `${step} ${counted(request.levers.length, "lever")} for the best safe policy…`;
    const advice = await status.searching(work, adviceOn(request, signal));

    const { recommended_policy: policy, at_recommended_policy: state } = advice;
    const shipped = policy && { ...network, policy };
    found = { advice, network, shipped, state, design: editor.design() };
    showToday(today, { ...found, today: advice.today }, editor);
    showChanges(changes, found, editor);
    isCurrent = true;
    conclude();
    results.hidden = false;
    compare();
    balances.hidden = year.hidden = !state;
    done(...followers);
    editor.ranges.assume(advice.uncertainty);
    if (!state) return;
    showBalances(balances, found, editor.units());
    firstYear.show(found);
  }

  section("to-design").onclick = () => lead.parentElement.scrollIntoView();
  section("to-editor").onclick = () => section("network-editor").scrollIntoView();
  const linked = { design: editor.design, load: editor.replace };
  return { open: opener("network", linked, Object.values(PRESETS)[0], isWhole) };
}
