// Connects the panels: each change of the game is checked, and then every panel follows it.
import { calibrationPanel } from "./panels/calibration.js";
import { editorPanel } from "./panels/editor.js";
import { equilibriaPanel } from "./panels/equilibria.js";
import { moneyPanel } from "./panels/money.js";
import { simulationPanel } from "./panels/simulation.js";
import { verdictPanel } from "./panels/verdict.js";
import { wealthPanel } from "./panels/wealth.js";
import { isSuperseded, latestOnly, post } from "./shared/api.js";
import { gameInLink, putInLink } from "./shared/link.js";

const TYPING_PAUSE_MS = 150;

const section = (id) => document.getElementById(id);
const editor = editorPanel(section("editor"), follow);
const verdict = verdictPanel(section("verdict"), editor);
const money = moneyPanel(section("money"), editor);
const wealth = wealthPanel(section("wealth"), editor);
const equilibria = equilibriaPanel(section("equilibria"), editor);
simulationPanel(section("simulation"), editor);
calibrationPanel(section("calibration"), editor);

const followers = ["verdict", "money", "wealth", "equilibria"].map(section);
const nextSignal = latestOnly();
let pause;
let lastAdvice = {};

function follow() {
  const signal = nextSignal();
  for (const each of followers) {
    each.ariaBusy = "true";
    each.classList.remove("stale");
  }
  clearTimeout(pause);
  pause = setTimeout(() => {
    refresh(editor.game(), signal).catch((error) => {
      if (isSuperseded(error)) return;
      verdict.showFailure(error.message);
      for (const each of followers) {
        each.classList.toggle("stale", each.ariaBusy === "true" && each.id !== "verdict");
        each.ariaBusy = "false";
      }
    });
  }, TYPING_PAUSE_MS);
}

async function refresh(game, signal) {
  putInLink(editor.design());
  // A batch reports a half-typed game as an answer, where the other routes would fail.
  const [checked] = (await post("v1/batch", { games: [game] }, signal)).results;
  editor.showErrors(checked.errors ?? []);
  if (checked.errors) throw new Error("Mend the marked field to see the results.");

  const state = await post("v1/equilibrium", { game }, signal);
  wealth.show(state);
  section("wealth").ariaBusy = "false";
  await Promise.all([
    equilibria.show(game, signal).then(() => (section("equilibria").ariaBusy = "false")),
    showAdvice(game, state, signal),
  ]);
}

async function showAdvice(game, state, signal) {
  // The advice does not depend on m, so moving the slider need not ask for it again.
  const request = { ...editor.adviceRequest(), game: { ...game, m: undefined } };
  const question = JSON.stringify(request);
  if (lastAdvice.question !== question) {
    const advice = await post("v1/money-supply", request, signal);
    lastAdvice = { question, advice, recommended: await recommendedDesign(game, advice, signal) };
  }
  verdict.show(game, state, lastAdvice.advice, lastAdvice.recommended);
  money.show(game, state, lastAdvice.advice);
  editor.setSliderEnd(lastAdvice.advice.curve.m.at(-1));
  section("verdict").ariaBusy = section("money").ariaBusy = "false";
}

/** The supply is rounded down, because rounding up could cross the cliff, and then solved anew. */
async function recommendedDesign(game, { recommended_m: exact }, signal) {
  if (exact === null) return null;
  const unit = 10 ** (Math.floor(Math.log10(exact)) - 2);
  const m = Number((Math.floor(exact / unit) * unit).toPrecision(3));
  return { m, state: await post("v1/equilibrium", { game: { ...game, m } }, signal) };
}

const openLink = () => editor.load(...gameInLink());
addEventListener("hashchange", openLink);
openLink();
