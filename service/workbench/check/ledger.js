// A ledger's report: its decision, what that rests on, and the way to the design view.
import {
  actions,
  button,
  element,
  figure,
  hint,
  list,
  paragraph,
  percent,
  table,
  tiles,
} from "../shared/dom.js";
import { linkTo } from "../shared/link.js";
import { decisionOf, leadOf } from "./decision.js";
import { inWords } from "./words.js";

const SIMULATED = "The method has been checked on simulated ledgers only.";
const HOW_SURE = {
  high: [
    "Fairly sure",
    `The ledger shows where people stop working, and nothing in it is in doubt. ${SIMULATED}`,
  ],
  low: [
    "Not sure",
    `The ledger does not show where people stop working, or something below is in doubt. ${SIMULATED}`,
  ],
  none: [],
};

function doubtsAbout(report, unit, limit) {
  const { ceiling, check, advice, warnings } = report;
  return [
    ceiling === null && "Nobody was seen to stop working, so the costs of serving are assumed.",
    !check?.passed && "The model did not foretell the ledger's last quarter.",
    advice.action === "withdraw" &&
      "In a glut, requests that found nobody leave no row, so the rates here are too low.",
    limit &&
      `Balances here count from the overdraft limit, so a grant includes its ${figure(limit)} ${unit}.`,
    ...warnings.map(inWords),
  ].filter(Boolean);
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
    credits: credit === 1 ? unit : `× ${figure(credit)} ${unit}`,
    period,
    network,
    measured,
  };
}

export function ledgerLead(report, unit, questions, recheck) {
  const { top, warnings } = leadOf(report, unit, "ledger", HOW_SURE[report.confidence]);
  const issuers = report.suggested_issuers;
  const accept = () => {
    questions.set({ issuer: [questions.value("issuer"), ...issuers].filter(Boolean).join(",") });
    recheck();
  };
  const href =
    report.network && linkTo("network", designOf(report, unit, questions.value("credit_limit")));
  return [
    top,
    issuers.length > 0 &&
      actions(
        button(`Yes, ${issuers.join(" and ")} makes the money`, accept, { className: "primary" }),
      ),
    tiles(
      ["Accounts", figure(report.accounts)],
      ["Transfers", figure(report.transfers)],
      report.service_rate !== null && ["Requests that can be paid", percent(report.service_rate)],
      report.ceiling !== null && ["People stop working at", `${figure(report.ceiling)} ${unit}`],
    ),
    warnings,
    href &&
      paragraph(
        element("a", { href }, "Try other policies on this economy"),
        ", such as dues or a cap.",
      ),
  ];
}

export function ledgerEvidence({ check, assumptions, period }) {
  const row = (title, { predicted, observed, agrees }, text) => [
    title,
    predicted === null ? "a crash" : text(predicted),
    text(observed),
    agrees ? "yes" : "no",
  ];
  const rows = check && [
    row("Requests that can be paid", check.service_rate, percent),
    row(`Payments per ${period}`, check.payments, figure),
    row("Money per user", check.money_per_user, figure),
  ];
  return [
    check &&
      hint(
        `As a test, the model saw only the ledger before ${check.last_quarter_from}, and foretold the rest.`,
      ),
    check && table("The test", ["Figure", "Foretold", "In the ledger", "Close enough?"], rows),
    list(assumptions.map(inWords)),
  ];
}
