// What a file of balances shows: its decision, and the game that was fitted to it.
import { drawWealth } from "../shared/charts.js";
import {
  element,
  figure,
  folded,
  headline,
  list,
  paragraph,
  percent,
  table,
  thresholdText,
  tiles,
} from "../shared/dom.js";
import { linkTo } from "../shared/link.js";
import { assumptionsOf } from "../shared/notices.js";
import { decisionOf, doubtsOf, reasonsOf } from "./decision.js";
import { inWords } from "./words.js";

const SHARE_DRAWN = 0.995;

export function balancesLead(found, unit, report) {
  const href = found.game && linkTo("game", found.game);
  return [
    headline(decisionOf(found.advice, unit, "balances")),
    reasonsOf(found.advice, found.fit.verdict, unit, "accounts"),
    report,
    tiles(
      ["Accounts", figure(found.accounts)],
      found.left_out.accounts > 0 && ["Left out", figure(found.left_out.accounts)],
      ["Services that each can pay for", figure(found.m)],
      ["Cannot pay for one", percent(found.observed.unable_to_pay)],
    ),
    doubtsOf(found, unit),
    href && paragraph(element("a", { href }, "Explore the game that fits these balances")),
  ];
}

export function balancesEvidence(found) {
  const { crash_point: crash, fit, groups } = found;
  const { low, high } = crash;
  const isKnown = low !== null && ["good", "fair"].includes(fit.verdict);
  const range =
    isKnown && (high === null ? `${figure(low)} or more` : `${figure(low)} to ${figure(high)}`);
  const rows = groups.map((group, g) => [
    `group ${g + 1}`,
    percent(group.fraction),
    thresholdText(group.threshold),
  ]);
  return [
    paragraph(
      `The fit is ${fit.verdict}.`,
      range && ` The crash comes when each can pay for ${range} services.`,
    ),
    table("Fitted groups", ["Group", "Share of users", "Stops working at (services)"], rows),
    folded("What was assumed", list(assumptionsOf(found).map((each) => inWords(each)))),
  ];
}

/** A few very rich accounts would squeeze all the others into one bar. */
function levelsWorthDrawing(shares) {
  let soFar = 0;
  const enough = shares.findIndex((share) => (soFar += share) >= SHARE_DRAWN);
  return enough < 0 ? shares.length : Math.ceil(1.5 * (enough + 1));
}

export function drawFit(chart, { observed, fit }) {
  const levels = levelsWorthDrawing(observed.distribution);
  drawWealth(
    chart,
    "Observed and fitted wealth",
    ["Observed"],
    [observed.distribution.slice(0, levels)],
    {
      outline: { name: "Fitted", shares: fit.distribution.slice(0, levels) },
      title: "Services that an account can pay for",
    },
  );
}
