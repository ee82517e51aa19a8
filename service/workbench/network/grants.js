// Welfare against the grant, with the safe range and the crash.
import {
  BLUE,
  FAINT,
  GREEN,
  INK,
  ORANGE,
  RED,
  axis,
  draw,
  line,
  point,
  upright,
} from "../shared/charts.js";

const SAFE = "rgba(0, 158, 115, 0.22)";

export function drawGrants(chart, { advice, design }, pinned, units) {
  const { curve, safe_grant: safe, crash_grant: crash, recommended_grant: recommended } = advice;
  const before = pinned?.advice.curve;
  const top = 1.1 * Math.max(...curve.welfare, ...(before?.welfare ?? [])) || 1;
  const mark = (name, grant, symbol, colour) =>
    grant && point(name, grant, curve.welfare[curve.grant.indexOf(grant)], symbol, colour);
  const band = { fill: "tozeroy", fillcolor: SAFE, hoverinfo: "x+name" };
  const traces = [
    safe &&
      line("Safe range", [curve.grant[0], safe], [top, top], { color: GREEN, width: 1 }, band),
    line("Welfare", curve.grant, curve.welfare, { color: BLUE, width: 3 }),
    before && line("Pinned", before.grant, before.welfare, { color: FAINT, dash: "dash" }),
    advice.limited_by === "farming" &&
      recommended &&
      upright("Farming begins", recommended, top, ORANGE, "dash"),
    crash && upright("Crash", crash, top, RED),
    mark("Recommended", recommended, "diamond", GREEN),
    mark("Your own", design.network.policy.grant, "circle", INK),
  ];
  draw(chart, "Welfare against the grant, with the safe range and the crash", traces, {
    xaxis: axis(units.say("Grant ({credits})"), {
      range: [0, 1.05 * Math.max(curve.grant.at(-1), before?.grant.at(-1) ?? 0)],
    }),
    yaxis: axis(units.say("Welfare ({credits} per user and {period})"), {
      range: [Math.min(0, ...curve.welfare), top],
    }),
  });
}
