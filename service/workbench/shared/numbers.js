// Reads a number as people type it, and leaves the words after it to whoever knows the unit.
import { inDigits } from "./number-words.js";

const ROUGHLY = /^(?:[~≈]|about|around|roughly|approx\w*\.?|ca\.?)\s*|\s*(?:or so|-?ish)$/gi;
const DIGITS = String.raw`[.,]?\d(?:[\d.,' ]*\d)?\.?(?:e[-+]?\d+)?`;
const NUMBER = new RegExp(
  String.raw`^([-+]?)(?:(\d+) +(?=\d+ *\/ *\d))?(${DIGITS})` +
    String.raw`(?: *(\/|of |in |out of ) *(${DIGITS}))? *(k\b|thousand|million)? *(%|per ?cent)? *(.*)$`,
  "i",
);
const FACTORS = { k: 1e3, thousand: 1e3, million: 1e6 };

export const tidy = (value) => Number(value.toPrecision(12));

/** "1,500" could be one and a half, unless only whole numbers will do. */
function valueOf(digits, isWhole) {
  const isGrouped = /^[1-9]\d{0,2}([ ,']\d{3})+$/.test(digits);
  if (isGrouped && (isWhole || !/^[^,]*,\d{3}$/.test(digits)))
    return Number(digits.replace(/[ ,']/g, ""));
  if (isWhole && /^[1-9]\d{0,2}(\.\d{3})+$/.test(digits)) return NaN;
  return isGrouped ? NaN : Number(digits.replace(/^(\d*),(\d+)$/, "$1.$2"));
}

/**
 * Gives nothing, or the `number` and the `rest` of the text. `isAPart` is for a fraction of at most
 * 1, such as 1/10 or 5 of 40, and `isPlain` for digits alone.
 */
export function quantityIn(text, { isWhole, isAShare }) {
  const spelled = text
    .replace(/[¼-¾⅐-⅞]/, (fraction) => ` ${fraction.normalize("NFKD")}`)
    .replace("⁄", "/")
    .replace("−", "-")
    .replace(/\s+/g, " ")
    .replace(ROUGHLY, "")
    .trim()
    .replace(/^([x×]) ?(.*)/i, "$2$1");
  const [, sign, whole, above, bar, below, factor, percent, rest] =
    NUMBER.exec(inDigits(spelled, isAShare)) ?? [];
  if (!above) return undefined;
  const part = valueOf(above, isWhole && !factor) / (below ? valueOf(below, true) : 1);
  const size = (Number(whole ?? 0) + part) * (FACTORS[factor?.toLowerCase()] ?? 1);
  const isAPart = Boolean(below) && size <= 1;
  if (!Number.isFinite(size) || (below && bar !== "/" && !(isAPart && isAShare))) return undefined;
  return {
    number: sign === "-" ? -size : size,
    rest,
    isAPart,
    isPercent: Boolean(percent),
    isPlain: !below && !factor,
  };
}

export const isARange = (text) =>
  /\d[^\d]{0,12}?(?:(?<!e)-|[–—]|\.\.|\bto\b|\bor\b) *\d|±/i.test(text);
