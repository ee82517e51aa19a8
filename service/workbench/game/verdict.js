// The answer in words: a paragraph for the design in the editor, and one for the recommended one.
import { addCurlButton } from "../shared/curl.js";
import {
  actions,
  failure,
  figure,
  paragraph,
  percent,
  strong,
  thresholdText,
} from "../shared/dom.js";
import { noticeList, warningsOf } from "../shared/notices.js";
import { reportButton } from "../shared/report.js";
import { inWords } from "./words.js";

const isUnproven = (game) => game.evidence && !game.evidence.safe_m;

function whatHappens(game, state, where) {
  // The measured users are not at this equilibrium, so it says nothing about them.
  if (game.evidence?.crashes_by) return [];
  const parts = state.types.flatMap((name, t) => [
    t === 0 ? "" : t === state.types.length - 1 ? " and " : ", ",
    strong(thresholdText(state.thresholds[t])),
    ` for ${name}`,
  ]);
  const served = strong(percent(state.service_rate));
  return [`${where}, thresholds are `, ...parts, ", and ", served, " of requests are served. "];
}

function whyItCrashed(game, state, advice) {
  const cause = advice.crash_point
    ? `Each user can already pay for ${figure(game.m)} services, so another dollar is not worth working for. If you typed hours or credits, divide them by the price of a service.`
    : "Whatever the money supply, no type finds a dollar worth working for. Lower a cost, or raise a value or a patience.";
  const served = `${percent(state.service_rate)} of requests are served.`;
  return [strong("This economy has crashed."), ` ${cause} Nobody volunteers, and ${served} `];
}

function howNearTheCrash(game, advice) {
  if (advice.crash_point === 0) return [];
  if (isUnproven(game)) return ["The balances cannot tell how near a crash is."];
  if (advice.crash_point === null) return ["There is no crash point while hoarders keep saving."];
  const gap = advice.crash_point - game.m;
  return [
    "The crash comes at ",
    strong(figure(advice.crash_point)),
    ` dollars per user, ${figure(Math.abs(gap))} ${gap < 0 ? "below" : "above"} your supply.`,
  ];
}

function recommendation(game, advice, recommended) {
  if (advice.crash_point === 0) return [];
  if (isUnproven(game)) return [strong("No supply is recommended,"), " since the fit is doubtful."];
  if (!recommended) return ["No supply is safe if your guesses are a little off."];
  return [
    strong(`Recommended: ${figure(recommended.m)} dollars per user. `),
    ...whatHappens(game, recommended.state, "There"),
    !game.evidence && "Users work until they hold their threshold, so ship those with this supply.",
  ];
}

export function verdictPanel(section, editor) {
  const output = section.querySelector(".output");
  addCurlButton(section, () => ({ path: "v1/money-supply", body: editor.adviceRequest() }));
  return {
    show(game, state, advice, recommended) {
      const hasCrashed = state.status === "crashed";
      section.classList.toggle("bad", hasCrashed);
      const yours = hasCrashed
        ? whyItCrashed(game, state, advice)
        : [
            strong(`Yours: ${figure(game.m)} dollars per user. `),
            ...whatHappens(game, state, "Here"),
          ];
      output.replaceChildren(
        paragraph(yours, howNearTheCrash(game, advice)),
        // A crash's first warning is its cause, which has just been given.
        noticeList(warningsOf(state).slice(+hasCrashed), inWords),
        paragraph(recommendation(game, advice, recommended)),
        actions(reportButton("money-supply", { body: editor.adviceRequest() }, inWords)),
      );
    },
    showFailure: (message) => output.replaceChildren(failure(message)),
  };
}
