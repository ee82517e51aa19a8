// A ledger's report: its decision, what that rests on, and the way to the design view.
import {
  element,
  figure,
  filled,
  folded,
  headline,
  hint,
  list,
  paragraph,
  percent,
  strong,
  table,
  tiles,
} from "../shared/dom.js";
import { linkTo } from "../shared/link.js";
import { abridged, assumptionsOf, noticeList, warningsOf } from "../shared/notices.js";
import { namesOf } from "../shared/ranges.js";
import { ABOUT_THE_TESTED_BALANCE, CAUTIOUS } from "../templates.js";
import { amountIn, decisionOf, doubtsOf, reasonsOf } from "./decision.js";
import { findingCards, stepsFor } from "./findings.js";
import { inWords, inWordsWith } from "./words.js";

// How far the estimates may be off.
const ACCURACY = { requests: 0.1, stay: 0.25 };
const MOST = 1e6; // that a network takes, for either

function sureness({ confidence, ceiling, advice }) {
  if (confidence === "high") return "high";
  if (ceiling === null) return "no_ceiling";
  return advice.notices.some(({ code }) => CAUTIOUS.includes(code)) ? "cautious" : "low";
}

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

function doubtsAbout(report, unit, limit) {
  const { ceiling, check, advice } = report;
  const own = [
    ceiling === null && "Nobody was seen to stop working, so the costs of serving are assumed.",
    !check?.passed && "The model did not foretell the ledger's last quarter.",
    advice.action === "withdraw" &&
      "In a glut, requests that found nobody leave no row, so the rates here are too low.",
    limit &&
      `Balances here count from the overdraft limit, so a grant includes its ${amountIn(unit)(limit)}.`,
  ].filter(Boolean);
  return [
    ...own.map((message) => ({ level: "warning", message })),
    ...warningsOf(report).map((each) => ({ level: each.level, message: inWords(abridged(each)) })),
  ];
}

function designOf(report, unit, limit) {
  const { network, credit, period, sources, confidence, advice } = report;
  const assumed = Object.keys(sources).filter((name) => sources[name] === "assumed");
  const measured = {
    decision: decisionOf(advice, unit, "ledger"),
    isSure: confidence === "high" && advice.action !== "withdraw",
    doubts: doubtsAbout(report, unit, limit),
    assumed,
  };
  return {
    credits: (credit === 1 ? "" : `× ${credit} `) + (unit || "credits"),
    uncertainty: rangesFor(network),
    period,
    network,
    measured,
  };
}

/** Where the model cannot tell, the findings say what to do, and come before its reasons. */
export function ledgerLead(report, unit, { limit, reportAction, showMembers }) {
  const { advice, findings, service_rate: served } = report;
  const [steps, verdict] = [stepsFor(report), decisionOf(advice, unit, "ledger")];
  const whom = served !== null && "members who seem not to have left";
  const reasons = reasonsOf(advice, sureness(report), unit, whom);
  const isThinned = report.notices.some(({ code }) => code === "some_find_no_provider");
  const cards = findingCards(findings, unit, showMembers);
  // Where hardly anyone works, a ledger does not show how often people ask.
  const href =
    report.network && served !== null && linkTo("network", designOf(report, unit, limit));
  return [
    headline(steps || verdict),
    steps
      ? [reportAction, cards, paragraph(strong("Issue or withdraw? "), verdict), reasons]
      : [reasons, reportAction, cards],
    tiles(
      ["Accounts", figure(report.accounts)],
      ["Transfers", figure(report.transfers)],
      served !== null && [
        isThinned ? "Requests that are served" : "Requests that can be paid",
        percent(served),
      ],
      report.ceiling !== null && ["People stop working at", amountIn(unit)(report.ceiling)],
    ),
    hint(`One row, as it was read: ${inWords(report.sample_transfer)}`),
    doubtsOf(report, unit),
    href &&
      paragraph(
        element("a", { href }, "Try other policies on this economy"),
        ", such as dues or a cap.",
      ),
  ];
}

export function ledgerEvidence(report, unit, limit) {
  const { check, period } = report;
  const [assumed, remarks] = [assumptionsOf(report), warningsOf(report)];
  const row = (title, { predicted, observed, agrees }, text) => [
    title,
    predicted === null ? "a crash" : text(predicted),
    text(observed),
    agrees ? "yes" : "no",
  ];
  const rows = check && [
    row("Requests that can be paid", check.service_rate, percent),
    row(`Payments per ${period}`, check.payments, figure),
    row(`Mean balance${limit ? ", with the overdraft" : ""}`, check.money_per_user, figure),
  ];
  return [
    check &&
      hint(
        `As a test, the model saw only the ledger before ${check.last_quarter_from}, and foretold the rest.`,
      ),
    check && table("The test", ["Figure", "Foretold", "Since then", "Close enough?"], rows),
    check &&
      hint(
        filled(ABOUT_THE_TESTED_BALANCE, {
          closing: amountIn(unit)(report.money / report.accounts),
        }),
      ),
    hint("The findings are counts from the file, and rest on no model."),
    assumed.length > 0 && folded("What was assumed", list(assumed.map((each) => inWords(each)))),
    remarks.length > 0 &&
      folded("Every remark on the file, in full", noticeList(remarks, inWordsWith(unit))),
  ];
}
