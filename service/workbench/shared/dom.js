// Building the page. Text only ever enters it as text nodes, so a user's text cannot become markup.
import { HYPHENATED, PLURAL_UNIT } from "../templates.js";

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...present(children));
  return made;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

/** If the button that has the focus is replaced by one of its name, that gets it. */
export function fill(parent, ...children) {
  const focused = document.activeElement;
  const hadIt = focused?.matches("button") && parent.contains(focused);
  parent.replaceChildren(...present(children));
  if (!hadIt || focused.isConnected) return;
  const buttons = [...parent.querySelectorAll("button")];
  buttons.find((each) => each.textContent === focused.textContent)?.focus({ preventScroll: true });
}

export const partsOf = (section, ...selectors) =>
  selectors.map((selector) => section.querySelector(selector));

/** So that no line ends in "GPU-". */
export const unbroken = (content) =>
  present([content]).map((each) =>
    typeof each === "string"
      ? each
          .split(new RegExp(HYPHENATED))
          .map((part, place) => (place % 2 ? element("span", { className: "whole" }, part) : part))
      : each,
  );

export const paragraph = (...children) => element("p", {}, ...children);
export const strong = (text) => element("strong", {}, unbroken(text));
export const hint = (...children) => element("p", { className: "hint" }, ...children);
export const headline = (text) => element("p", { className: "headline" }, text);
export const failure = (message) => element("p", { className: "error" }, message);
export const actions = (...buttons) => element("div", { className: "actions" }, ...buttons);
export const button = (label, onclick, more = {}) =>
  element("button", { type: "button", onclick, ...more }, label);
export const folded = (summary, ...children) =>
  element("details", {}, element("summary", {}, summary), ...children);

export function list(texts) {
  const items = texts.filter(Boolean).map((text) => element("li", {}, unbroken(text)));
  return element("ul", {}, items);
}

/** A number is in large type, and its unit or its interval in small. */
export function tiles(figures) {
  function tile({ label, value }) {
    const [, number = value, rest] = /^(-?\d\S*) (.*)/s.exec(value) ?? [];
    const shown = element("dd", {}, number, rest && [" ", element("small", {}, unbroken(rest))]);
    return element("div", {}, element("dt", {}, label), shown);
  }
  return element("dl", { className: "tiles" }, figures.map(tile));
}

export function table(label, headings, rows, stressed = []) {
  const row = (tag) => (cells, place) =>
    element(
      "tr",
      stressed.includes(place) ? { className: "stressed" } : {},
      cells.map((cell) => element(tag, {}, unbroken(cell))),
    );
  const head = element("thead", {}, row("th")(headings));
  const whole = element("table", {}, head, element("tbody", {}, rows.map(row("td"))));
  const frame = { className: "scroll", tabIndex: 0, role: "region", ariaLabel: label };
  return element("div", frame, whole);
}

export const percent = (share) => `${(100 * share).toFixed(1)}%`;
export const figure = (value) =>
  value.toLocaleString(
    "en",
    Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );

export const withUnit = (number, unit) =>
  `${number} ${number === "1" ? unit.replace(new RegExp(PLURAL_UNIT), "$1") : unit}`.trim();
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Fills each {name} of a phrase. */
export const filled = (phrase, values) =>
  phrase.replace(/\{(\w+)\}/g, (whole, name) => values[name] ?? whole);

/** A name that runs right to left, or has marks that say so, must not reorder its neighbours. */
export function isolated(name) {
  const plain = name.replace(/\p{Bidi_Control}/gu, "");
  return /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/.test(plain) ? `\u2068${plain}\u2069` : plain;
}

export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
