// The paper's game: each change is checked, and then every panel follows it.
import { causesOf, post } from "../shared/api.js";
import { addCurlButton } from "../shared/curl.js";
import { actions, failure, fill } from "../shared/dom.js";
import { follower } from "../shared/follower.js";
import { isListOfObjects, opener, putInLink } from "../shared/link.js";
import { present, showSections } from "../shared/presentation.js";
import { forgetTitle, reportButton } from "../shared/report.js";
import { editorPanel } from "./editor.js";
import { PRESETS } from "./presets.js";
import { simulationPanel } from "./simulation.js";
import { inWords } from "./words.js";

const TYPING_PAUSE_MS = 150;

export function gameView() {
  const section = (id) => document.getElementById(id);
  const followers = ["verdict", "money", "wealth", "equilibria"].map(section);
  const [verdict, money, wealth, equilibria] = followers;
  const follow = follower(followers, TYPING_PAUSE_MS, refresh, fail);
  const editor = editorPanel(section("editor"), ask, () => forgetTitle("money-supply"));
  const simulation = simulationPanel(section("simulation"), editor);
  for (const each of [verdict, money])
    addCurlButton(each, () => ({ path: "v1/money-supply", body: editor.adviceRequest() }));
  addCurlButton(wealth, () => ({ path: "v1/equilibrium", body: { game: editor.game() } }));
  addCurlButton(equilibria, () => ({ path: "v1/equilibria", body: { game: editor.game() } }));

  function ask() {
    putInLink("game", editor.design());
    simulation.compare();
    follow();
  }

  function fail(error) {
    const isMarked = editor.showErrors(error.errors ?? []);
    const causes = causesOf(error).map((each) => inWords(each));
    const message = isMarked ? "Mend the marked field to see the results." : causes.join(" ");
    fill(verdict.querySelector(".output"), failure(message));
  }

  async function refresh(signal, done) {
    const [game, body] = [editor.game(), editor.adviceRequest()];
    const all = await post("v1/equilibria/presentation", { game }, signal);
    showSections(equilibria, all.sections, all.decision);
    done(equilibria);
    editor.ranges.check();
    const advice = await post("v1/money-supply/presentation", body, signal);
    editor.showErrors([]);
    editor.ranges.assume(advice.answer.uncertainty);
    editor.setSliderEnd(advice.answer.curve.m.at(-1));
    const report = actions(reportButton("money-supply", { body }, inWords));
    present(advice, verdict, { money, wealth, guesses: null }, { actions: report });
    done(...followers);
  }

  const [example] = Object.values(PRESETS);
  const linked = { design: editor.design, load: editor.replace };
  return { open: opener("game", linked, example, (game) => isListOfObjects(game.types)) };
}
