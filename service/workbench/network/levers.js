// The rules of a policy, from the service's table, and the ticks for those that may change.
import { element, figure, filled, hint } from "../shared/dom.js";
import { group } from "../shared/fields.js";
import { LEVERS } from "../templates.js";

export const LEVERS_TITLE = "Levers";
export const usualLevers = (policy) => [policy?.credit_limit ? "credit_limit" : "grant", "cap"];

const valueIn = (policy, rule) => policy?.[rule] ?? LEVERS[rule].usual;
export const isInUse = (rule, policy) => valueIn(policy, rule) !== LEVERS[rule].usual;

/** `policy` is in the API's credits. */
export function ruleText(rule, policy, units) {
  const [value, { form, none, usual }] = [valueIn(policy, rule), LEVERS[rule]];
  if (value === null || (!value && usual !== null)) return none;
  const forms = { amount: units.amount(value), number: figure(value), period: units.period };
  return filled(form, { ...forms, percent: `${figure(100 * value)}%` });
}

export function leverTicks(ticked) {
  const ticks = Object.entries(LEVERS).map(([value, { label }]) => {
    const box = { type: "checkbox", name: "lever", value, checked: ticked.includes(value) };
    return element("label", {}, element("input", box), label);
  });
  return group(
    LEVERS_TITLE,
    hint("Tick what you are free to change. Each tick makes the search longer."),
    element("div", { className: "ticks" }, ticks),
  );
}

export const tickedIn = (form) => new FormData(form).getAll("lever");

export function checkLevers(levers) {
  if (!levers.length) throw new Error(`Tick at least one rule under “${LEVERS_TITLE}”.`);
}
