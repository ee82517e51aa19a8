// Balances and service under the design to ship.
import { FAINT, INK, SHARES, axis, colourOf, draw, line, upright } from "../shared/charts.js";
import { fill, hint, partsOf, percent, table } from "../shared/dom.js";

const [MOST_POINTS, MOST_STEPS] = [500, 40];
const TOO_FEW_TO_SEE = 0.002;

/** For each bin, the share who hold at least its least balance. */
function atLeast(shares) {
  let left = 1;
  const above = [1, ...shares.map((share) => (left = Math.max(0, left - share)))];
  return above.slice(0, above.findLastIndex((share) => share > TOO_FEW_TO_SEE) + 2);
}

/** Each type's line starts at 100%, so that a small type shows as well as a large one. */
function drawBalances(chart, state, { grant, cap }, holders, units) {
  const rows = holders.map((t) => atLeast(state.distribution[t]));
  const shape = rows.every((row) => row.length <= MOST_STEPS) ? "vh" : "linear";
  const lines = rows.map((row, place) => {
    const stride = Math.ceil(row.length / MOST_POINTS);
    const bins = [...row.keys()].filter((bin) => bin % stride === 0 || bin === row.length - 1);
    const [x, y] = [
      bins.map((bin) => units.size(bin * state.bin_width)),
      bins.map((bin) => row[bin]),
    ];
    return line(state.types[holders[place]], x, y, { color: colourOf(place), width: 3, shape });
  });
  const marks = [
    upright("Grant", units.size(grant), 1, FAINT),
    cap && upright("Cap", units.size(cap), 1, INK, "dash"),
  ];
  draw(chart, "The share of each type who hold at least each balance", [...lines, ...marks], {
    xaxis: axis(units.say("Balance ({credits})")),
    yaxis: axis("Hold at least this much", { ...SHARES, range: [0, 1.03] }),
  });
}

export function showBalances(section, { shipped, state }, units) {
  const [chart, output] = partsOf(section, ".chart", ".output");
  const holders = state.types.map((_, t) => t).filter((t) => state.distribution[t]);
  drawBalances(chart, state, shipped.policy, holders, units);
  const byType = holders.map((t) => [
    state.types[t],
    state.thresholds[t] === null ? "never" : units.number(state.thresholds[t]),
    units.roughNumber(state.mean_balance[t]),
    units.roughNumber(state.earnings[t]),
    percent(state.volunteering[t]),
  ]);
  const byPrice = shipped.prices.map((price, p) => [
    units.amount(price.credits),
    percent(state.service_rate_by_price[p]),
  ]);
  fill(
    output,
    table(
      "By type",
      ["Type", "Stops serving at", "Holds", `Earns per ${units.period}`, "Willing to serve"],
      byType,
    ),
    hint(units.say("Amounts are in {credits}.")),
    table("By price", ["Requests that cost", "Served"], byPrice),
  );
}
