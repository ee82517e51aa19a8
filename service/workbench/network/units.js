// The user's own unit and period, and the API's credits as amounts in that unit.
import { element, figure, fill, filled, unbroken, withUnit } from "../shared/dom.js";
import { tidy } from "../shared/fields.js";
import { rounded, stepFor } from "./amounts.js";
import { periodsIn } from "./periods.js";

export function wordsOf({ credits, period }) {
  const one = String(period ?? "week").replace(
    /^(hour|day|week|month|year|quarter|fortnight)s$/i,
    "$1",
  );
  return {
    credits: String(credits ?? "credits"),
    period: one,
    periods: /s$/.test(one) ? one : `${one}s`,
  };
}

export function unitsOf({ credits, period, step: largest, network, changes }) {
  const words = wordsOf({ credits, period });
  const step = stepFor({ network, changes }, largest > 0 ? largest : 1);
  const size = (value) => tidy(value * step);
  const number = (value) =>
    rounded(size(value)).toLocaleString("en", { maximumFractionDigits: 12 });
  const roughNumber = (value) => figure(Number(size(value).toPrecision(3)));
  return {
    ...words,
    inAYear: periodsIn("year", words.period),
    say: (text) => filled(text, words),
    step,
    size,
    inOptions: { unit: words.credits, period: words.period, credit_size: step },
    amount: (value) => withUnit(number(value), words.credits),
    roughly: (value) => withUnit(roughNumber(value), words.credits),
  };
}

/** Nodes for a text with {credits} and the like, which `showUnits` fills in and keeps current. */
export const withSlots = (text) =>
  text.split(/\{(\w+)\}/).map((part, index) => {
    if (index % 2 === 0) return part;
    const slot = element("span");
    slot.dataset.unit = part;
    return slot;
  });

export function showUnits(units) {
  for (const slot of document.querySelectorAll("[data-unit]"))
    fill(slot, unbroken(units[slot.dataset.unit]));
}
