// The API's errors, filled in from their templates with the page's labels and the user's units.
// scriplab/core/wording.py describes the slots.
import TEMPLATES, { WORDS } from "../templates.js";
import { isolated, percent } from "./dom.js";

const SLOT = /\{(\w+)(?::([^{}]*))?\}|`([^`]+)`|<(\w+)(?:\|([^<>]*))?>/g;
// Only whoever runs the service can use it.
const NAME_OF_A_SETTING = "limit {limit}";
const LONGEST_BRIEF = 28;

const number = (value, options) => value.toLocaleString("en", options);
const digits = (most) => (value) => number(value, { maximumSignificantDigits: most });
const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
/** A template's "a" or "an" was chosen for the API's name, and not for the label in its place. */
const withArticles = (text) =>
  text.replace(/\b([Aa])n?(?= “(.))/g, (_, a, first) => (/[AEIO]/.test(first) ? `${a}n` : a));
const quoted = (text) => (typeof text === "string" ? `'${isolated(text)}'` : String(text));
const FORMATS = {
  quoted,
  brief: (text) => quoted(text.length > LONGEST_BRIEF ? `${text.slice(0, LONGEST_BRIEF)}…` : text),
  types: (names) => `type${names.length === 1 ? "" : "s"} ${names.map(quoted).join(", ")}`,
  figure: digits(6),
  figure3: digits(3),
  figure2: digits(2),
  credits: digits(15),
  share: percent,
  bound: digits(12),
};

/** One of Python's formats, such as ",.4g" or ".0%". */
function formatted(value, spec) {
  const [, places, style] = /(?:\.(\d+))?([fg%]?)$/.exec(spec);
  if (typeof value !== "number" || !spec) return String(value);
  if (style === "g") return digits(Number(places ?? 6))(value);
  if (!style) return digits(21)(value);
  const fixed = { minimumFractionDigits: places, maximumFractionDigits: places };
  return number(value, { ...fixed, style: style === "%" ? "percent" : "decimal" });
}

/** A label as a message quotes it, without its unit or symbol. */
export const quote = (label) => `“${label.replace(/ \(.*\)$/, "")}”`;

/** Labels by field name, from lists of specs. */
export const labelsOf = (...specs) =>
  Object.fromEntries(
    Object.entries(Object.assign({}, ...specs)).map(([name, { label }]) => [name, quote(label)]),
  );

/**
 * Gives a function from a notice, a problem or any error to its text. `terms()` has the view's
 * `fields`, `words` and `formats`, and a single call can add its own.
 */
export const wording = (terms) => (notice, own) => {
  const all = [{ words: WORDS.any, formats: FORMATS }, terms(), own?.words && own];
  const [fields, words, formats] = ["fields", "words", "formats"].map(
    (part) => new Map(all.flatMap((each) => Object.entries(each?.[part] ?? {}))),
  );

  function written(value, spec = "") {
    if (value === null) return "";
    if (spec === "more") return value.map((each) => ` ${written(each)}`).join("");
    const [each, between] = spec.split("|");
    if (between !== undefined) return value.map((item) => written(item, each)).join(between);
    if (value.code) return fill(TEMPLATES[value.code].text, value.values);
    if (spec === "field") return fields.get(value) ?? value;
    return formats.has(spec) ? formats.get(spec)(value) : formatted(value, spec);
  }

  const fill = (text, values) =>
    text
      .replace(NAME_OF_A_SETTING, "limit")
      .replace(SLOT, (slot, value, spec, field, word, passage = word, place) => {
        if (value) return written(values[value], spec);
        if (field) {
          const label = fields.get(field) ?? field;
          const beginsASentence = place === 0 || text.endsWith(". ", place);
          return beginsASentence && fields.has(field) ? capital(label) : label;
        }
        if (!words.has(word)) return fill(passage, values);
        return /^[A-Z]/.test(passage) ? capital(words.get(word)) : words.get(word);
      });

  try {
    return withArticles(written(notice.code ? notice : null) || (notice.detail ?? notice.message));
  } catch {
    // A worker may be of a later release than this page.
    return notice.detail ?? notice.message;
  }
};

/** The fields that a notice names. */
export function fieldsNamedIn({ code, values }) {
  const named = (text) =>
    [...text.matchAll(SLOT)].flatMap(([, value, spec, field, , passage = ""]) =>
      spec === "field" ? values[value] : (field ?? named(passage)),
    );
  const phrases = Object.values(values ?? {})
    .flat()
    .filter((each) => each?.code);
  return [...named(TEMPLATES[code]?.text ?? ""), ...phrases.flatMap(fieldsNamedIn)];
}

const LONGEST_HEADING = 200; // that an option takes
export const canName = (heading = "") =>
  /[\p{L}\p{N}]/u.test(heading) && heading.length <= LONGEST_HEADING;

/**
 * The columns or sheets among which an error asks to choose, each as a name and a value. The value
 * is the heading if it can be, since a mended file may have its columns in another order.
 */
export const offeredIn = ({ code, values: { columns = [], sheets = [] } = {} }) => [
  ...columns.map(({ values: { number, heading } }) => {
    const isShared =
      code === "column_name_is_shared" ||
      columns.filter(({ values }) => values.heading === heading).length > 1;
    if (!canName(heading)) return [heading || String(number), number];
    return isShared ? [`${heading} (column ${number})`, number] : [heading, heading];
  }),
  ...sheets.map((name) => [name, name]),
];
