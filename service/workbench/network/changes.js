// Each lever's best single move from today's policy, ranked.
import { fill, percent, strong, table } from "../shared/dom.js";
import { noticeList } from "../shared/notices.js";
import { CRASHES } from "../templates.js";
import { leverName } from "./levers.js";
import { hasCrashed, membersOf } from "./rest.js";
import { ruleText } from "./rules.js";

export const ABOUT_CHANGES = "no_single_change";

export function showChanges(section, { advice, network }, editor) {
  const [{ today, changes, notices }, units] = [advice, editor.units()];
  section.hidden = !today;
  if (!today) return;
  const members = membersOf(network);
  const apart = members.length > 1 ? members : [];
  const figures = (state) => [
    percent(state.service_rate),
    ...apart.map((t) => percent(state.service_rate_by_type[t])),
    units.roughNumber(state.welfare),
  ];
  const rows = changes.map(({ lever, value, ...state }, place) => {
    const [from, to] = [network.policy, { [lever]: value }].map((p) => ruleText(lever, p, units));
    const move = from === to ? [to, ", as today"] : [strong(to), ` (today ${from})`];
    return [[`${place + 1}. ${leverName(lever)}: `, move], ...figures(state)];
  });
  const headings = ["Change", "All served", ...apart.map((t) => today.types[t]), "Welfare"];
  const last = hasCrashed(today)
    ? [`Today: ${CRASHES}`, ...headings.slice(1).fill("")]
    : ["Today", ...figures(today)];
  fill(
    section.querySelector(".output"),
    rows.length > 0 && table("The changes, the best first", headings, [...rows, last]),
    noticeList(
      notices.filter(({ code }) => code === ABOUT_CHANGES),
      editor.inWords,
    ),
  );
}
