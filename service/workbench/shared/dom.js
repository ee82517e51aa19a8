// Building the page. Text only ever enters it as text nodes, so a user's text cannot become markup.
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter((child) => child || child === 0));
  return made;
}

export const paragraph = (...children) => element("p", {}, ...children);
export const strong = (text) => element("strong", {}, text);
export const failure = (message) => element("p", { className: "error" }, message);
export const warningList = (warnings) =>
  element(
    "ul",
    { className: "warnings" },
    warnings.map((text) => element("li", {}, text)),
  );

export function table(label, headings, rows) {
  const row = (tag, cells) =>
    element(
      "tr",
      {},
      cells.map((cell) => element(tag, {}, cell)),
    );
  const body = element(
    "tbody",
    {},
    rows.map((cells) => row("td", cells)),
  );
  const whole = element("table", {}, element("thead", {}, row("th", headings)), body);
  const frame = { className: "scroll", tabIndex: 0, role: "region", ariaLabel: label };
  return element("div", frame, whole);
}

export const percent = (share) => `${(100 * share).toFixed(1)}%`;
export const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 4 });
export const thresholdText = (threshold) => threshold?.toLocaleString("en") ?? "none";
