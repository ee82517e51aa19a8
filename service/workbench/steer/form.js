// What may be said about a file of counts: today's policy, and how to read the file.
import { actions, button, fill, folded, hint } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, typed } from "../shared/fields.js";
import { labelsOf, offeredIn, wording } from "../shared/notices.js";
import { LEVERS, STEERING_LABELS, WORDS } from "../templates.js";

const IN_BRACKETS = {
  credits_per_period: " (per row)",
  share_per_period: " (% per row)",
  share: " (%)",
};
const POLICY = Object.fromEntries(
  Object.entries(LEVERS).map(([name, { label, unit, usual }]) => [
    name,
    {
      label: label + (IN_BRACKETS[unit] ?? ""),
      kind: unit.startsWith("share") ? "percent" : "number",
      placeholder: usual || "none",
    },
  ]),
);
const CHOICES = {
  period: { day: "Day", week: "Week", month: "Month" },
  decimal: { point: "A point", comma: "A comma" },
  date_order: {
    "day-first": "Day first",
    "month-first": "Month first",
    "year-first": "Year first",
  },
};
const { policy: POLICY_TITLE, ...LABELS } = STEERING_LABELS;
const READING = Object.fromEntries(
  Object.entries(LABELS).map(([name, label]) => [
    name,
    CHOICES[name]
      ? { label, isStacked: true, choices: { "": "As the file shows", ...CHOICES[name] } }
      : { label, isStacked: true, kind: "text", placeholder: "automatic" },
  ]),
);
const UNIT = {
  unit: { label: "Amounts are called", kind: "text", placeholder: "credits", maxLength: 20 },
};

export const inWords = wording(() => ({
  fields: labelsOf(READING, POLICY),
  words: {
    ...WORDS.file,
    read_as_transfers: "drop it under “Check a running economy” instead",
    read_as_balances: "drop it under “Check a running economy” instead",
    choose_one: "choose one, beside the file.",
    choose_the_order: "choose the order",
    choose_the_mark: "choose the mark",
  },
}));

export function steeringForm(form, onChange) {
  const offers = actions();
  const grid = (specs, prefix = "/query") => fieldGrid(fieldsOf(specs, prefix, {}));
  const why =
    "With a top-up or an expiry, a gift would not last. Give them to be told what to set.";
  const policy = folded(POLICY_TITLE, hint(why), grid(POLICY, "/query/policy"));
  fill(form, grid(UNIT), policy, folded("How the file is read", grid(READING)));
  const inputs = [...form.querySelectorAll("input, select")];
  const given = (specs, prefix) =>
    Object.keys(specs)
      .map((name) => [name, typed(form.elements[`${prefix}/${name}`])])
      .filter(([, value]) => value !== undefined);

  form.oninput = onChange;
  form.onsubmit = (event) => event.preventDefault();
  return {
    answers: () => Object.fromEntries(inputs.map(({ name, value }) => [name, value])),
    load(answers = {}) {
      for (const input of inputs) input.value = answers[input.name] ?? "";
      policy.open = this.hasPolicy();
    },
    hasPolicy: () => given(POLICY, "/query/policy").length > 0,
    unit: () => typed(form.elements["/query/unit"]),
    query() {
      const rules = given(POLICY, "/query/policy");
      const asText = rules.length ? [["policy", JSON.stringify(Object.fromEntries(rules))]] : [];
      return new URLSearchParams([...given(READING, "/query"), ...asText]);
    },
    showErrors(errors) {
      const input = form.elements[errors[0]?.pointer];
      const choose = (value) => () => {
        input.value = value;
        onChange();
      };
      fill(
        offers,
        input && offeredIn(errors[0]).map(([label, value]) => button(label, choose(value))),
      );
      input?.parentElement.after(offers);
      markErrors(form, errors, (error, terms) =>
        inWords(error, { ...terms, words: { ...terms?.words, choose_one: "choose one:" } }),
      );
    },
  };
}
