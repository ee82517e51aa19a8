// How today's policy fares: who is served, and who can earn.
import { fill, headline, hint, percent, table, tiles } from "../shared/dom.js";
import { noticeList, warningsOf } from "../shared/notices.js";
import { CRASHES } from "../templates.js";
import { hasCrashed, membersOf } from "./rest.js";

/** What the advice says of today's policy, beyond what its equilibrium does. */
export const ABOUT_TODAY = ["own_grant_is_unsafe", "own_grant_is_farmed", "if_it_still_runs"];

function whoFaresHow(state, network, units) {
  const rows = membersOf(network).map((t) => [
    state.types[t],
    percent(state.service_rate_by_type[t]),
    units.roughNumber(state.earnings[t]),
    units.roughNumber(state.mean_balance[t]),
    percent(state.volunteering[t]),
  ]);
  const headings = ["Type", "Served", `Earns per ${units.period}`, "Holds", "Willing to serve"];
  return [
    tiles(
      ["Requests served", percent(state.service_rate)],
      ["Could not pay", percent(state.failed_for_money)],
      ["Found nobody", percent(state.failed_for_volunteer)],
    ),
    table("Who is served and who can earn", headings, rows),
    hint(units.say("Amounts are in {credits}.")),
  ];
}

export function showToday(section, { today, network, advice }, editor) {
  section.hidden = !today;
  if (!today) return;
  // The policy to ship has the same remarks on the method.
  const doubts = warningsOf(today, "small_network").filter(({ level }) => level !== "note");
  const advised = advice ? [...advice.notices, ...advice.summary_notices] : [];
  const risks = advised.filter(({ code }) => ABOUT_TODAY.includes(code));
  section.classList.toggle("bad", hasCrashed(today));
  fill(
    section.querySelector(".output"),
    hasCrashed(today)
      ? headline(`Today's policy ${CRASHES}.`)
      : whoFaresHow(today, network, editor.units()),
    noticeList([...doubts, ...risks], editor.inWords),
  );
}
