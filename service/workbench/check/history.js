// A ledger's charts by period.
import { BLUE, GREEN, ORANGE, RED, SHARES, axis, draw, line } from "../shared/charts.js";
import { amountIn } from "./decision.js";

const FEW_POINTS = 20;

export function drawHistory([trade, flows, money, unable], report, unit) {
  const { periods, ceiling, period, typical_payment: typical } = report;
  const mode = periods.start.length < FEW_POINTS ? "lines+markers" : "lines";
  const series = (name, column, color) =>
    line(name, periods.start, periods[column], { color }, { mode });
  const chart = (node, description, traces, title, more) =>
    draw(node, description, traces, {
      xaxis: axis("", { type: "date" }),
      yaxis: axis(title, more),
    });
  const ends = [periods.start[0], periods.start.at(-1)];

  const stop =
    ceiling !== null &&
    line("People stop working", ends, [ceiling, ceiling], { color: RED, dash: "dot" });
  const held = series("Mean balance of active members", "money_per_active_user", BLUE);
  chart(money, `The mean balance, by ${period}`, [held, stop], unit || "Balance");
  const short = series(
    `Cannot pay a typical ${amountIn(unit)(typical ?? 0)}`,
    "unable_to_pay",
    ORANGE,
  );
  chart(unable, `The share who cannot pay, by ${period}`, [short], "Share of active members", {
    ...SHARES,
    range: [0, 1],
  });
  // With no limit on debt, everyone can pay.
  unable.hidden = report.advice.cause === "no_credit_limit";
  const counts = [
    series("Active members", "active_users", BLUE),
    series("Payments", "payments", GREEN),
  ];
  chart(trade, `Active members and payments, by ${period}`, counts, `Per ${period}`);
  const amounts = [
    series("Paid between members", "volume", GREEN),
    periods.issue.some(Boolean) && series("Issued", "issue", RED),
    series("Held by inactive members", "dormant_money", ORANGE),
  ];
  chart(flows, `Money paid, issued and lying idle, by ${period}`, amounts, unit || "Amount");
}
