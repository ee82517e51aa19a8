// The options of a file. Only those that were asked for or filled in are in view.
import { actions, button, element, fill, folded } from "../shared/dom.js";
import { fieldGrid, fieldsOf, markErrors, typed } from "../shared/fields.js";
import { canName, fieldsNamedIn, offeredIn } from "../shared/notices.js";
import { ABOUT_ANY, OPTIONS } from "./fields.js";
import { inWords } from "./words.js";

const SPECS = { ...OPTIONS.ledger, ...OPTIONS.calibration, ...ABOUT_ANY };
const LISTS = ["merge", "issuer", "not_issuer"];

/** An empty name is either a fault or the way in which a program writes new money. */
const FOR_EMPTY_NAMES = {
  "An empty name makes or destroys money": { issuer: "(blank)" },
  "Leave such rows out": { skip_bad_rows: "true" },
};
const hasEmptyNames = ({ code, values: { problems = [] } = {} }) =>
  [code, problems[0]?.code].includes("party_missing");

export function questionsForm(form, onChange) {
  const nodes = Object.fromEntries(
    Object.keys(SPECS).map((name) => [name, ...fieldsOf({ [name]: SPECS[name] }, "/query", {})]),
  );
  const input = (name) => nodes[name].querySelector("input, select");
  const [inView, others, offers] = [fieldGrid(), fieldGrid(), actions()];
  const submit = element("button", { className: "primary" }, "Check the file");
  const value = (name) => typed(input(name));

  /** A name may hold any mark, so the page's own lists stand until they are typed over. */
  function listed(name) {
    const { value: text, items } = input(name);
    return items?.join("; ") === text ? items : text.split(/\s*;\s*/).filter((each) => each.trim());
  }

  const own = (name) => (LISTS.includes(name) ? listed(name) : value(name));

  function set(values) {
    for (const [name, given] of Object.entries(values).filter(([name]) => name in SPECS)) {
      const items = Array.isArray(given) ? [...new Set(given)] : undefined;
      Object.assign(input(name), { items, value: items?.join("; ") ?? given });
    }
  }

  /** A field that is in view stays where it is, since its user may be typing in it. */
  function show(route, asked) {
    const names = Object.keys({ ...OPTIONS[route], ...ABOUT_ANY });
    for (const [name, node] of Object.entries(nodes)) {
      node.hidden = !names.includes(name);
      const isWanted =
        asked.includes(name) ||
        (value(name) !== undefined && !node.parentElement.parentElement.open);
      if (isWanted && node.parentElement !== inView) inView.append(node);
    }
    submit.hidden = !inView.querySelector(".field:not([hidden])");
  }

  function showErrors(errors) {
    const [error = {}] = errors;
    const { pointer = "" } = error;
    const choices = hasEmptyNames(error)
      ? Object.entries(FOR_EMPTY_NAMES)
      : offeredIn(error).map(([label, value]) => [label, { [pointer.split("/")[2]]: value }]);
    const choose = (answers) => () => {
      set(answers);
      onChange();
    };
    fill(
      offers,
      choices.map(([label, answers]) => button(label, choose(answers))),
    );
    form.elements[pointer]?.parentElement.after(offers);
    return markErrors(form, errors, (error, terms) =>
      inWords(error, { ...terms, words: { ...terms?.words, choose_one: "choose one:" } }),
    );
  }

  function reset() {
    for (const name in nodes) input(name).value = "";
    others.append(...Object.values(nodes));
    showErrors([]);
    show("ledger", []);
  }

  form.append(inView, submit, folded("More options", others));
  form.onchange = onChange;
  form.onsubmit = (event) => {
    event.preventDefault();
    onChange();
  };
  reset();
  return {
    value,
    set,
    reset,
    show,
    showErrors,
    namedIn: (notices, route) =>
      notices.flatMap(fieldsNamedIn).filter((name) => Object.hasOwn(OPTIONS[route], name)),
    listed,
    /** As `set` takes them. */
    answers: () =>
      Object.fromEntries(
        Object.keys(SPECS).map((name) => [
          name,
          LISTS.includes(name) ? listed(name) : input(name).value,
        ]),
      ),
    /** Puts headings in place of the numbers of columns that were typed. */
    keepHeadings(notices) {
      for (const { code, values } of notices)
        if (code === "column_by_number" && canName(values.heading))
          set({ [values.option]: values.heading });
    },
    hasAnswers: () => Object.keys(SPECS).some((name) => value(name) !== undefined),
    /** `instead` has values that stand for the form's. One that is undefined is left out. */
    query(route, instead = {}) {
      const values = Object.keys(OPTIONS[route]).map((name) => [name, own(name)]);
      const all = Object.entries({ ...Object.fromEntries(values), ...instead });
      return new URLSearchParams(
        all.flatMap(([name, given]) => [given ?? []].flat().map((each) => [name, each])),
      );
    },
  };
}
