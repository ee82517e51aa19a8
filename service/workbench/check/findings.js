// A ledger's findings, each on a card with its figures, its members and what to do.
import { button, element, paragraph } from "../shared/dom.js";
import { levelOf } from "../shared/notices.js";
import { FINDINGS } from "../templates.js";
import { inWordsWith } from "./words.js";

const MOST_STEPS = 2;

/** Where the model cannot tell, the gravest findings say what to do, unless it warns itself. */
export function stepsFor({ findings, advice: { action, cause, notices } }) {
  const comesFirst =
    cause === "too_many_rows_left_out" || notices.some(({ level }) => level === "danger");
  if (action !== "unknown" || comesFirst) return "";
  const actedOn = findings.filter(({ code, level }) => FINDINGS[code] && level !== "note");
  const gravest = actedOn.filter(({ level }) => level === actedOn[0].level).slice(0, MOST_STEPS);
  return gravest.map(({ code }) => FINDINGS[code][1]).join(" ");
}

export function findingCards(findings, unit, showMembers) {
  function card(finding) {
    const [[title] = [], { names }] = [FINDINGS[finding.code], finding.values];
    const level = element("span", { className: "level" }, levelOf(finding), title && ": ");
    return element(
      "li",
      { className: finding.level },
      element("h3", {}, level, title),
      paragraph(inWordsWith(unit)(finding)),
      names?.length > 0 && button("Show these members", () => showMembers(names)),
    );
  }
  return element("ul", { className: "findings" }, findings.map(card));
}
