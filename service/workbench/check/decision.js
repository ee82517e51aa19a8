// What leads the answer for either kind of file: issue, hold or withdraw, and how sure that is.
import { figure, headline, paragraph, strong, warningList } from "../shared/dom.js";
import { inWords } from "./words.js";

/** The unit may have no name. */
export const amountIn = (unit) => (value) => `${figure(value)} ${unit}`.trim();

export function decisionOf({ action, amount, reason }, unit, source) {
  if (reason.includes("More money would ease that"))
    return "Money is short, but the ledger cannot tell how much more is safe.";
  if (action === "unknown") return `The ${source} cannot tell.`;
  if (action === "hold") return "Hold: issue no more for now.";
  return `${action === "issue" ? "Issue" : "Withdraw"} ${amountIn(unit)(amount)} per member.`;
}

export function leadOf({ advice, warnings, service_rate: served }, unit, source, [sure, why]) {
  const others = warnings.filter((warning) => !advice.reason.includes(warning));
  return {
    top: [
      headline(decisionOf(advice, unit, source)),
      advice.action !== "unknown" && paragraph(strong(`${sure}. `), why),
      paragraph(
        inWords(advice.reason),
        advice.total && served !== null
          ? ` That is ${amountIn(unit)(advice.total)} in all, for the ${figure(Math.round(advice.total / advice.amount))} ${source === "ledger" ? "members who seem not to have left" : "accounts"}.`
          : "",
      ),
    ],
    warnings: warningList(others.map(inWords)),
  };
}
