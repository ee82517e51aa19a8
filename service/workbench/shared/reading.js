// What a field makes of the text in it. A guess at a unit would be a wrong answer, so it makes none.
import { figure } from "./dom.js";
import { isARange, quantityIn, tidy } from "./numbers.js";

const MENDS = {
  number: "Write a number, such as 1500 or 2.5. Convert it first if it is in another unit.",
  whole: "Write a whole number, such as 1500. Convert it first if it is in another unit.",
  percent: "Write a percentage, such as 2.5, or a share, such as 1/40.",
  share: "Write a share, such as 0.3 or 30%.",
};
export const NUMBERS = Object.keys(MENDS);
const NONE = /^(none|no|nothing|never|off)$/i;
const NO_LIMIT = /^(no cap|no limit|unlimited|∞)$/i;

/** For a field that has no unit of its own. */
const BARE = { factor: (rest) => (rest ? undefined : 1), write: (text) => text };

function mendFor(text, { kind, measure, rangesAt }) {
  if (!/\d/.test(text)) return MENDS[kind].replace(/ Convert.*/, "") + (measure?.ifEndless ?? "");
  if (!isARange(text)) return measure?.mend?.() ?? MENDS[kind];
  return rangesAt
    ? `Write your best guess here, as one number. Its range goes under “${rangesAt}”.`
    : "Write one number, not a range.";
}

/** A bare 0.1 among percentages is often meant as a tenth. */
const inParts = (share) => `, which is 1 in ${figure(Number((1 / share).toPrecision(3)))}`;

/**
 * Gives the `value`, and `understood` if that is not just the digits typed. What cannot be read
 * stays text, for the API to refuse, and has a `mend`.
 *
 * A `measure` knows the field's unit: `factor` converts from the words after a number, `write` adds
 * the unit to one, and `mend` says what to type. `none` is the value of that word, if it has one.
 */
export function read(text, spec) {
  const { kind, measure = BARE } = spec;
  const refusal = { value: text, mend: mendFor(text, spec) };
  const isNone = NONE.test(text) || (spec.none !== 0 && NO_LIMIT.test(text));
  if (isNone && "none" in spec) return { value: spec.none };
  const isAShare = ["percent", "share"].includes(kind);
  const quantity = quantityIn(text, { isWhole: kind === "whole", isAShare });
  if (!quantity) return refusal;

  const { number, rest, isAPart, isPercent, isPlain } = quantity;
  const takesPercent = isAShare || measure.takesPercent;
  const factor = measure.factor(rest);
  if (!factor || (isPercent && !takesPercent)) return refusal;
  const own = isPercent || (kind === "percent" && !isAPart) ? number / 100 : number;
  const exact = factor === 1 ? own : (measure.convert?.(own, factor) ?? own * factor);
  if (!Number.isFinite(exact)) return refusal;
  // A month is not a whole number of weeks.
  const isNearlyWhole = factor !== 1 && Math.abs(Math.round(exact) / exact - 1) < 0.1;
  const value = kind === "whole" && isNearlyWhole ? Math.round(exact) : tidy(exact);

  const isSlight = kind === "percent" && isPlain && !isPercent && number > 0 && number < 1;
  const isAsTyped = isPlain && factor === 1 && (!isPercent || kind === "percent");
  if (isAsTyped && !isSlight) return { value };
  const shown = measure.write(kind === "percent" ? `${figure(100 * value)}%` : figure(value));
  return { value, understood: `Read as ${shown}${isSlight ? inParts(value) : ""}.` };
}
