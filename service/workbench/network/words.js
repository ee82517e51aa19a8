// What the page calls the things that a notice about a network names, in the user's units.
import { labelsOf, quote, wording } from "../shared/notices.js";
import { CHANGE, MORE_OF_A_TYPE, POLICY, RUN, TYPE, WHOLE } from "./fields.js";
import { LEVERS } from "./levers.js";
import { RULES, ruleText } from "./rules.js";

/** Amounts that a template writes as bare numbers. */
const inTheUnit = (units) => (name, _, values) => {
  if (name === "grant") return units.amount(values.grant);
  if (name === "value" && Object.hasOwn(RULES, values.lever))
    return ruleText(values.lever, { [values.lever]: values.value }, units);
};

/** Rounded twice, 91.046 would come out as 91.1. */
const sizeIn = (units) => (value, spec) => (spec === "figure3" ? units.size : units.shown)(value);

export const networkWords = (units) =>
  wording(() => ({
    fields: {
      ...labelsOf(WHOLE, TYPE, MORE_OF_A_TYPE, POLICY, CHANGE, RUN),
      grant: "the grant",
      cap: "the cap",
      levers: quote(LEVERS),
      users: quote(RUN["network/users"].label),
      crash_grant: "the crash",
      safe_grant: "the safe range",
      service_rate: "the share served",
      volume_rate: "the share served by price",
    },
    words: {
      credits: units().credits,
      periods: units().periods,
      whole: "100%",
      a_tenth: "10%",
      least_cost: "0.0001%",
      clear: "clear",
      your: "your",
      such_a_type: "such a type",
      too_large: "this network is too large to solve",
      simulate_first: "see the simulation below",
      in_the_long_run: "in the long run",
    },
    formats: { credits: units().amount, size: sizeIn(units()), own: inTheUnit(units()) },
  }));
