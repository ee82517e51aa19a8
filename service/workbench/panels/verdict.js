// The answer in a sentence or two.
import { addCurlButton } from "../shared/curl.js";
import {
  failure,
  figure,
  paragraph,
  percent,
  strong,
  thresholdText,
  warningList,
} from "../shared/dom.js";

// Advice is rounded down, because rounding up could cross the cliff.
function roundedDown(m) {
  const unit = 10 ** (Math.floor(Math.log10(m)) - 2);
  return figure(Math.floor(m / unit) * unit);
}

function whatToShip(state) {
  const parts = state.types.flatMap((name, t) => [
    t === 0 ? "" : t === state.types.length - 1 ? " and " : ", ",
    strong(thresholdText(state.thresholds[t])),
    ` for ${name}`,
  ]);
  const served = strong(percent(state.service_rate));
  return paragraph(
    "Ship thresholds of ",
    parts,
    ": users work until they hold that many dollars. ",
    served,
    " of requests are served.",
  );
}

function whyItCrashed(game, state, advice) {
  const cause = advice.crash_point
    ? `With ${figure(game.m)} dollars each, one more is not worth working for.`
    : "Whatever the money supply, no type finds a dollar worth working for. Lower a cost, or raise a value or a patience.";
  const served = `${percent(state.service_rate)} of requests are served.`;
  return paragraph(
    strong("This economy has crashed."),
    ` ${cause} Nobody volunteers, and ${served}`,
  );
}

function howMuchMoney(game, advice) {
  if (advice.crash_point === 0) return paragraph();
  let crash = ["There is no crash point, because hoarders absorb any amount. "];
  if (advice.crash_point !== null) {
    const gap = advice.crash_point - game.m;
    const side = gap < 0 ? "below" : "above";
    crash = [
      "The crash comes at ",
      strong(figure(advice.crash_point)),
      ` dollars per user, ${figure(Math.abs(gap))} ${side} your supply. `,
    ];
  }
  if (advice.recommended_m === null)
    return paragraph(crash, "No supply is safe if your guesses are a little off.");
  return paragraph(
    crash,
    "The recommended supply is ",
    strong(roundedDown(advice.recommended_m)),
    ".",
  );
}

export function verdictPanel(section, editor) {
  const output = section.querySelector(".output");
  addCurlButton(section, () => ({ path: "v1/money-supply", body: { game: editor.game() } }));
  return {
    show(game, state, advice) {
      const hasCrashed = state.status === "crashed";
      section.classList.toggle("crashed", hasCrashed);
      output.replaceChildren(
        hasCrashed ? whyItCrashed(game, state, advice) : whatToShip(state),
        howMuchMoney(game, advice),
        warningList(hasCrashed ? [] : state.warnings),
      );
    },
    showFailure: (message) => output.replaceChildren(failure(message)),
  };
}
