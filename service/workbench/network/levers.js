// The ticks for the rules that the advice may change.
import { element, hint } from "../shared/dom.js";
import { group } from "../shared/fields.js";
import { RULES } from "./rules.js";

export const LEVERS = "Levers";

export const leverName = (rule) => RULES[rule].short ?? RULES[rule].name;

export function leverTicks(ticked) {
  const ticks = Object.keys(RULES).map((value) => {
    const box = { type: "checkbox", name: "lever", value, checked: ticked.includes(value) };
    return element("label", {}, element("input", box), leverName(value));
  });
  return group(
    LEVERS,
    hint("Tick what you are free to change. Each tick makes the search longer."),
    element("div", { className: "ticks" }, ticks),
  );
}

export const tickedIn = (form) => new FormData(form).getAll("lever");

export function checkLevers(levers) {
  if (!levers.length) throw new Error(`Tick at least one rule under “${LEVERS}”.`);
}
