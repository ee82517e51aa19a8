// Labelled inputs that know their place in a request, so that the API's errors appear beside them.
import { element } from "./dom.js";
import { tidy } from "./numbers.js";
import { NUMBERS, read } from "./reading.js";

export { tidy };
let serial = 0;

/** Few enough digits to fit a box, but never so few that 0.99999 looks like 1. */
function shortened(value) {
  if (Number.isInteger(value)) return String(value);
  const nines = value > 0.9 && value < 1 ? Math.floor(-Math.log10(1 - value)) : 0;
  const short = Number(value.toPrecision(Math.max(5, Math.min(15, nines + 3))));
  return Math.abs(short) < 1e-4 ? short.toExponential(2) : String(short);
}

function readingOf(input) {
  if (input.type === "checkbox") return { value: input.checked || undefined };
  const text = input.value.trim();
  if (text === "") return {};
  if (text === input.given?.text) return input.given;
  return NUMBERS.includes(input.spec?.kind) ? read(text, input.spec) : { value: text };
}

/** What was typed: nothing, a number, or text for the API to explain. */
export const typed = (input) => readingOf(input).value;

/** Says under each field how it was read. Call it when the unit or the period has changed. */
export function showReadings(part) {
  for (const note of part.querySelectorAll(".reading"))
    note.textContent = readingOf(note.parentElement.querySelector("input")).understood ?? "";
}

function control(kind, value, choices) {
  if (kind === "flag") return element("input", { type: "checkbox", checked: value === true });
  if (choices) {
    const options = Object.entries(choices).map(([value, text]) =>
      element("option", { value }, text),
    );
    return Object.assign(element("select", {}, options), { value: value ?? options[0].value });
  }
  const isNumber = typeof value === "number";
  const text = isNumber ? shortened(tidy(kind === "percent" ? 100 * value : value)) : (value ?? "");
  const input = element("input", { value: text, autocomplete: "off" });
  // What is shown is rounded. The exact value stands until it is typed over.
  if (isNumber) input.given = { text, value };
  if (NUMBERS.includes(kind)) input.inputMode = "decimal";
  return input;
}

/**
 * `kind` is one of NUMBERS, "text" or "flag". A field with `choices` is a menu. `reads` has what
 * else reading.js needs to know of it.
 */
export function field(pointer, label, options = {}) {
  const { value, kind = "number", help, choices, isStacked, reads, ...properties } = options;
  const id = `field-${serial++}`;
  const shown = value === null && reads?.none === null ? "none" : value;
  const input = Object.assign(control(kind, shown, choices), { id, name: pointer }, properties);
  input.spec = { ...reads, kind: choices ? "text" : kind };
  const notes = ["error", NUMBERS.includes(input.spec.kind) && "reading", "help"]
    .filter(Boolean)
    .map((className) =>
      element("span", { className, id: `${id}-${className}` }, className === "help" && help),
    );
  input.setAttribute("aria-describedby", notes.map((note) => note.id).join(" "));
  const className = isStacked ? "field stacked" : "field";
  const whole = element(
    "div",
    { className },
    element("label", { htmlFor: id }, label),
    input,
    notes,
  );
  whole.oninput = () => showReadings(whole);
  return whole;
}

/** `specs` has each field's `label` and options, by name. `render` makes their text into nodes. */
export const fieldsOf = (specs, prefix, values, render = (text) => text) =>
  Object.entries(specs).map(([name, { label, help, ...options }]) =>
    field(`${prefix}/${name}`, render(label), {
      ...options,
      help: help && render(help),
      value: values[name] === undefined ? options.value : values[name],
    }),
  );

export const valuesOf = (form, specs, prefix) =>
  Object.fromEntries(
    Object.keys(specs).map((name) => [name, typed(form.elements[`${prefix}/${name}`])]),
  );

export const fieldGrid = (...fields) => element("div", { className: "fields" }, ...fields);
export const group = (title, ...children) =>
  element("fieldset", {}, element("legend", {}, title), ...children);

/** A field says how it takes a number. The API speaks of shares, and some fields of percentages. */
function termsOf(input) {
  const { mend } = input.spec ? readingOf(input) : {};
  return {
    words: mend ? { write_a_number: mend } : {},
    formats: input.spec?.kind === "percent" ? { bound: (share) => `${tidy(100 * share)}%` } : {},
  };
}

/** Marks each error at its field, and returns the messages of those that have none. */
export function markErrors(form, errors, inWords) {
  for (const input of form.querySelectorAll("[aria-describedby]")) {
    const error = errors.find(({ pointer }) => pointer === input.name);
    input.ariaInvalid = String(Boolean(error));
    input.nextElementSibling.textContent = error ? inWords(error, termsOf(input)) : "";
    for (let part = error && input; (part = part?.parentElement.closest("details"));)
      part.open = true;
  }
  return errors.filter(({ pointer }) => !form.elements[pointer]).map((each) => inWords(each));
}

/** Items whose `share` sums to `total`, in the same proportions. */
export function rescaled(items, share, total) {
  const of = (item) => (item[share] > 0 ? item[share] : 1);
  const sum = items.reduce((soFar, item) => soFar + of(item), 0);
  return items.map((item) => ({ ...item, [share]: +((total * of(item)) / sum).toPrecision(4) }));
}
