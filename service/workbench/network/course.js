// What a simulation shows, in words and charts.
import {
  BLUE,
  FAINT,
  INK,
  ORANGE,
  PINK,
  SHARES,
  axis,
  draw,
  line,
  upright,
} from "../shared/charts.js";
import { counted, figure, paragraph, percent, strong } from "../shared/dom.js";

const FAR_FROM_REST = 1.25; // a ratio of mean balances

/** In years, if it is whole ones. */
export function spanOf(periods, units) {
  if (periods % units.inAYear === 0) return counted(periods / units.inAYear, "year");
  return `${figure(periods)} ${periods === 1 ? units.period : units.periods}`;
}

function inTheEnd({ trajectory }, units) {
  const last = Math.min(Math.ceil((trajectory.period.length - 1) / 4), units.inAYear ?? Infinity);
  const [served, weighed] = [trajectory.service_rate, trajectory.volume_rate].map((rates) => {
    const known = rates.slice(-last).filter((rate) => rate !== null);
    return percent(known.reduce((sum, rate) => sum + rate, 0) / (known.length || 1));
  });
  const also = weighed === served ? "" : ` (${weighed} weighed by price)`;
  return [strong(served), ` in the last ${spanOf(last, units).replace(/^1 /, "")}${also}. `];
}

function crashesIn({ crashes: { periods } }, units) {
  const crashed = periods.filter((period) => period !== null);
  return `${crashed.length} of ${periods.length} runs crashed, the first in ${units.period} ${figure(Math.min(...crashed))}.`;
}

const aboutCrashes = (result, units) =>
  result.crashes.share
    ? strong(crashesIn(result, units))
    : `None of ${result.crashes.periods.length} runs crashed.`;

export const crashInWords = ({ request, result }, units) =>
  `The policy was simulated for ${spanOf(request.periods, units)} from a launch, and ${crashesIn(result, units)}`;

/** No crash on the way to rest is no proof that none comes. */
function aboutRest({ trajectory, crashes }, atRest, units) {
  const held = units.size(trajectory.money_per_user.at(-1));
  if (crashes.share || Math.max(held / atRest, atRest / held) < FAR_FROM_REST) return undefined;
  const [now, then] = [held, atRest].map((each) => units.roughly(each / units.step));
  return ` But the mean balance ends at ${now}, and at rest it is ${then}. A longer run may still crash.`;
}

/** `changed` is the job with a change of policy, if any. `atRest` is in the user's unit. */
export function courseInWords(plain, changed, atRest, units) {
  const { result } = plain;
  const after = changed?.result.prediction_after_changes;
  const isDoomed = after?.status === "crashed" && !changed.result.crashes.share;
  return [
    paragraph(
      changed && strong("Without the change: "),
      `${percent(result.trajectory.service_rate[1] ?? 0)} of requests are served in the first ${units.period}, and `,
      inTheEnd(result, units),
      aboutCrashes(result, units),
      aboutRest(result, atRest, units),
    ),
    changed &&
      paragraph(
        strong("With it: "),
        inTheEnd(changed.result, units),
        aboutCrashes(changed.result, units),
        isDoomed && strong(" But the new policy is past the crash, so that comes later."),
      ),
  ];
}

export function drawCourse([service, money], plain, changed, units) {
  const { trajectory: shown } = (changed ?? plain).result;
  const { trajectory: before } = plain.result;
  const without = (values) =>
    changed &&
    line("Without the change", shown.period, values, {
      color: FAINT,
      dash: "dash",
    });
  const change = (top) =>
    changed && upright("The change", changed.request.changes[0].period, top, INK);
  const xaxis = axis(units.say("Time since launch ({periods})"));
  const requests = [
    line("Served", shown.period, shown.service_rate, { color: BLUE, width: 3 }),
    line("Could not pay", shown.period, shown.failed_for_money, { color: ORANGE }),
    line("Found nobody", shown.period, shown.failed_for_volunteer, { color: PINK }),
  ];
  draw(
    service,
    "What became of requests, over time",
    [...requests, without(before.service_rate), change(1)],
    {
      xaxis,
      yaxis: axis("Share of requests", { ...SHARES, range: [-0.02, 1.05] }),
    },
  );
  const balances = shown.money_per_user.map(units.size);
  const held = line("Mean balance", shown.period, balances, { color: BLUE, width: 3 });
  draw(
    money,
    "The mean balance, over time",
    [held, without(before.money_per_user.map(units.size)), change(Math.max(...balances))],
    {
      xaxis,
      yaxis: axis(units.say("Mean balance ({credits})")),
    },
  );
}
