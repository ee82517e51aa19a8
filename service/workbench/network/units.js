// The user's own unit and period, and the API's credits as amounts in that unit.
import { element, figure, filled, withUnit } from "../shared/dom.js";
import { tidy } from "../shared/fields.js";
import { rounded, stepFor } from "./amounts.js";

const IN_A_YEAR = { hour: 8760, day: 365, week: 52, fortnight: 26, month: 12, quarter: 4 };

export function unitsOf({ credits, period, step: largest, network, changes }) {
  const one = String(period ?? "week").replace(
    /^(hour|day|week|month|year|quarter|fortnight)s$/i,
    "$1",
  );
  const words = {
    credits: String(credits ?? "credits"),
    period: one,
    periods: /s$/.test(one) ? one : `${one}s`,
  };
  const step = stepFor({ network, changes }, largest > 0 ? largest : 1);
  const size = (value) => tidy(value * step);
  const shown = (value) => rounded(size(value));
  const known = one.toLowerCase();
  return {
    ...words,
    inAYear: Object.hasOwn(IN_A_YEAR, known) ? IN_A_YEAR[known] : undefined,
    say: (text) => filled(text, words),
    step,
    size,
    shown,
    amount: (value) =>
      withUnit(shown(value).toLocaleString("en", { maximumFractionDigits: 12 }), words.credits),
    roughly: (value) => withUnit(figure(Number(size(value).toPrecision(3))), words.credits),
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
    slot.textContent = units[slot.dataset.unit];
}
