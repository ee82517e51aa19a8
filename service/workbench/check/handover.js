// The links that take what a file shows to the view in which it can be changed.
import { element, hint, paragraph } from "../shared/dom.js";
import { linkTo } from "../shared/link.js";
import { namesOf } from "../shared/ranges.js";

// How far the estimates may be off.
const ACCURACY = { requests: 0.1, stay: 0.25 };
const MOST = 1e6; // that a network takes, for either

/** Costs get none, since they were fitted on the cautious side. */
const rangesFor = ({ types }) =>
  Object.fromEntries(
    namesOf(types).flatMap((name, t) =>
      Object.entries(ACCURACY).map(([field, error]) => [
        `types.${name}.${field}`,
        [1 - error, 1 + error].map((factor) =>
          Math.min(MOST, +(factor * types[t][field]).toPrecision(4)),
        ),
      ]),
    ),
  );

function doubtsAbout({ answer: { ceiling, check, advice }, sections }) {
  const own = [
    ceiling === null && "Nobody was seen to stop working, so the costs of serving are assumed.",
    !check?.passed && "The model did not foretell the ledger's last quarter.",
    advice.action === "withdraw" &&
      "In a glut, requests that found nobody leave no row, so the rates here are too low.",
  ].filter(Boolean);
  const said = sections.filter(({ topic }) => topic !== "findings").flatMap((each) => each.notices);
  return [
    ...own.map((message) => ({ level: "warning", message })),
    ...said.map(({ level, text }) => ({ level, message: text })),
  ];
}

function designOf(shown, unit) {
  const { network, credit, period, sources, confidence, advice } = shown.answer;
  const measured = {
    decision: shown.decision,
    action: advice.action,
    isSure: confidence === "high" && advice.action !== "withdraw",
    doubts: doubtsAbout(shown),
    assumed: Object.keys(sources).filter((name) => sources[name] === "assumed"),
  };
  const credits = (credit === 1 ? "" : `× ${credit} `) + (unit || "credits");
  return { credits, uncertainty: rangesFor(network), period, network, measured };
}

function whyNot({ members, credit, network }) {
  if (!members) return "its balances fit no working economy";
  if (!credit) return "it gives no estimates to build a model on";
  return network ? "it does not show how often people ask" : "no model reproduces its trade";
}

export function handover(shown, unit) {
  const { game, network, service_rate: served } = shown.answer;
  const link = (view, design, text) => element("a", { href: linkTo(view, design) }, text);
  if (game) return paragraph(link("game", game, "Explore the game that fits these balances"));
  if (!network || served === null)
    return hint(`Other policies cannot be tried on this file, since ${whyNot(shown.answer)}.`);
  const design = designOf(shown, unit);
  return paragraph(
    link("network", design, "Try other policies on this economy"),
    network.policy.credit_limit ? ", such as other limits." : ", such as dues or a cap.",
  );
}
