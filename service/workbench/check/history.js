// A ledger's charts by period.
import { BLUE, GREEN, ORANGE, RED, SHARES, axis, draw, line } from "../shared/charts.js";
import { FEWEST_WHOLE_PERIODS, NO_FIRM_LIMIT } from "../templates.js";
import { amountIn } from "./decision.js";

const FEW_POINTS = 20;

export function drawHistory([trade, flows, money, unable], report, unit) {
  const { periods, ceiling, period, typical_payment: typical } = report;
  const mode = periods.start.length < FEW_POINTS ? "lines+markers" : "lines";
  const series = (name, column, color) =>
    line(name, periods.start, periods[column], { color }, { mode });
  const partial = report.partial_periods;
  const leftOut = periods.start.length - partial.length >= FEWEST_WHOLE_PERIODS ? partial : [];
  const flow = (name, column, color) => ({
    ...series(name, column, color),
    y: periods[column].map((each, t) => (leftOut.includes(periods.start[t]) ? null : each)),
  });
  const remark = leftOut.length ? "is left out" : "has less trade";
  const ofFlows = partial.length ? `A partial ${period} at an end ${remark}` : "";
  const chart = (node, description, traces, title, more) =>
    draw(node, description, traces, {
      xaxis: axis([trade, flows].includes(node) ? ofFlows : "", { type: "date" }),
      yaxis: axis(title, more),
    });
  const ends = [periods.start[0], periods.start.at(-1)];

  const stop =
    ceiling !== null &&
    line("People stop working", ends, [ceiling, ceiling], { color: RED, dash: "dot" });
  const held = series("Mean balance of active members", "money_per_active_user", BLUE);
  chart(money, `The mean balance, by ${period}`, [held, stop], unit || "Balance");
  const short = series(
    `Cannot pay ${amountIn(unit)(typical ?? 0)}, the median payment`,
    "unable_to_pay",
    ORANGE,
  );
  chart(unable, `The share who cannot pay, by ${period}`, [short], "Share of active members", {
    ...SHARES,
    range: [0, 1],
  });
  // Where anyone may go into debt, everyone can pay, and the mean balance is only chance.
  money.hidden = unable.hidden = NO_FIRM_LIMIT.includes(report.advice.cause);
  const counts = [
    flow("Active members", "active_users", BLUE),
    flow("Payments", "payments", GREEN),
  ];
  chart(trade, `Active members and payments, by ${period}`, counts, `Per ${period}`);
  const isHeld = periods.dormant_money.every((each) => each >= 0);
  const amounts = [
    flow("Paid between members", "volume", GREEN),
    periods.issue.some(Boolean) && series("Issued", "issue", RED),
    // With debts in it, that sum is not what anyone holds.
    isHeld && flow("Held by inactive members", "dormant_money", ORANGE),
  ];
  chart(flows, `The money that moved, by ${period}`, amounts, unit || "Amount");
}
