// The rules of a policy, as the answers name them and write their values. Each can be a lever.
import { figure, filled } from "../shared/dom.js";
import { RULES } from "../templates.js";

export { RULES };
export const USUAL_LEVERS = ["grant", "cap"];

const valueIn = (policy, rule) => policy?.[rule] ?? RULES[rule].usual;
export const isInUse = (rule, policy) => valueIn(policy, rule) !== RULES[rule].usual;

/** `policy` is in the API's credits. */
export function ruleText(rule, policy, units) {
  const [value, { form, none = "none" }] = [valueIn(policy, rule), RULES[rule]];
  if (!value) return none;
  const forms = { amount: units.amount(value), number: figure(value), period: units.period };
  return filled(form, { ...forms, percent: `${figure(100 * value)}%` });
}
