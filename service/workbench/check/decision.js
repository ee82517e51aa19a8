// What leads the answer for either kind of file: issue, hold or withdraw, and how sure that is.
import { figure, headline, paragraph, strong, warningList } from "../shared/dom.js";
import { inWords } from "./words.js";

export function decisionOf({ action, amount }, unit, source) {
  if (action === "unknown") return `The ${source} cannot tell.`;
  if (action === "hold") return "Hold: issue no more for now.";
  return `${action === "issue" ? "Issue" : "Withdraw"} ${figure(amount)} ${unit} per member.`;
}

export function leadOf({ advice, warnings }, unit, source, [sure, why]) {
  const others = warnings.filter((warning) => !advice.reason.includes(warning));
  return {
    top: [
      headline(decisionOf(advice, unit, source)),
      advice.action !== "unknown" && paragraph(strong(`${sure}. `), why),
      paragraph(
        inWords(advice.reason),
        advice.total
          ? ` That is ${figure(advice.total)} ${unit} in all, for the ${figure(Math.round(advice.total / advice.amount))} ${source === "ledger" ? "members who seem not to have left" : "accounts"}.`
          : "",
      ),
    ],
    warnings: warningList(others.map(inWords)),
  };
}
