// What both kinds of file have: issue, hold or withdraw, how sure that is, and what to doubt.
import { figure, filled, paragraph, strong, withUnit } from "../shared/dom.js";
import { abridged, noticeList, warningsOf } from "../shared/notices.js";
import { DECISIONS, ODD_ROWS, SURENESS } from "../templates.js";
import { inWordsWith } from "./words.js";

/** The unit may have no name. */
export const amountIn = (unit) => (value) => withUnit(figure(value), unit);

export const decisionOf = ({ action, amount, cause }, unit, source) =>
  filled(DECISIONS[cause] ?? DECISIONS[action], { amount: amountIn(unit)(amount ?? 0), source });

/** `whom` names those for whom the total is, if it can be trusted. */
export function reasonsOf({ action, amount, total, notices }, sureness, unit, whom) {
  const [sure, why] = SURENESS[sureness];
  const inAll =
    total && whom
      ? ` That is ${amountIn(unit)(total)} in all, for the ${figure(Math.round(total / amount))} ${whom}.`
      : "";
  return [
    action !== "unknown" && paragraph(strong(`${sure}. `), why),
    paragraph(notices.map(inWordsWith(unit)).join(" "), inAll),
  ];
}

/** A ledger's odd rows come before the answer. Its notes and long lists are with the grounds. */
export function doubtsOf(found, unit) {
  const told = found.advice.notices.map(({ code }) => code);
  const others = warningsOf(found, ...told, ...ODD_ROWS, "not_the_greatest_equilibrium");
  const shown = others.filter(({ level }) => !found.findings || level !== "note");
  return noticeList(shown.map(abridged), inWordsWith(unit));
}
