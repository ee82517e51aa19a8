// The API counts in whole credits, and the page in the user's unit. One credit is `step` of those.
import { tidy } from "../shared/fields.js";
import { LEVERS } from "../templates.js";

const leversIn = (unit) => Object.keys(LEVERS).filter((name) => LEVERS[name].unit === unit);
const WHOLE = ["credits", "fixed_threshold", "gift", ...leversIn("credits")];
const AMOUNTS = [...WHOLE, "signup_cost", ...leversIn("credits_per_period")];
const PARTS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 20, 25, 40, 50, 60, 100, 200, 1e3, 1e4, 1e5, 1e6];
const NEARLY = 0.002; // so that 0.333 is a third

const isNested = (value) => value !== null && typeof value === "object";
/** By a field's name, or by a path that ends with it. */
const isAmount = (path) => AMOUNTS.includes(path.split("/").at(-1));

function wholeAmountsIn(part) {
  return Object.entries(part).flatMap(([name, value]) => {
    if (isNested(value)) return wholeAmountsIn(value);
    return WHOLE.includes(name) && typeof value === "number" && value ? [value] : [];
  });
}

function converted(part, convert) {
  if (Array.isArray(part)) return part.map((each) => converted(each, convert));
  if (!isNested(part)) return part;
  const entries = Object.entries(part).map(([name, value]) => [
    name,
    isAmount(name) && typeof value === "number" ? convert(value, name) : converted(value, convert),
  ]);
  return Object.fromEntries(entries);
}

/** Exact if a few decimals can be, and otherwise rounded, as a third must be. */
export function rounded(amount) {
  const [brief, short] = [Number(amount.toFixed(4)), Number(amount.toPrecision(3))];
  if (amount === brief || amount === short) return amount;
  return Math.abs(amount) < 1 ? short : Number(amount.toFixed(2));
}

/** The largest simple part of `largest` in which every amount of a request is whole. */
export function stepFor(request, largest) {
  const amounts = wholeAmountsIn(request);
  const isWhole = (amount, step) => Math.abs(amount / step - Math.round(amount / step)) < NEARLY;
  // Beside a price of 1/3, a grant that is copied from the answer as 7.67 is 23 thirds.
  const isAsShown = (amount, step) =>
    isWhole(amount, step) || amount === rounded(tidy(Math.round(amount / step) * step));
  const steps = PARTS.map((parts) => largest / parts);
  const firstAt = (fits) =>
    steps.find((step) => amounts.every((each) => Math.round(each / step) && fits(each, step)));
  return firstAt(isWhole) ?? firstAt(isAsShown) ?? steps.at(-1);
}

export const inCredits = (request, step) =>
  converted(request, (value, name) => (WHOLE.includes(name) ? Math.round : tidy)(value / step));

export const inUnits = (answer, step) => converted(answer, (value) => tidy(value * step));

export const boundsInUnits = (errors, step) =>
  errors.map(({ values, ...error }) => ({
    ...error,
    values:
      isAmount(error.pointer) && values?.bound
        ? { ...values, bound: rounded(tidy(values.bound * step)) }
        : values,
  }));

/** A ledger's link may count in "× 0.5 hours". The page shows it in hours. */
export function inOneUnit(design) {
  const [, size, credits] = /^× ([\d.e+-]+) (.*)/.exec(design.credits) ?? [];
  const step = Number(size);
  if (!(step > 0)) return design;
  const { network, year } = inUnits({ network: design.network, year: design.year }, step);
  return { ...design, credits, step, network, year };
}
