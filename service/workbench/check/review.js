// All that a ledger leaves open, asked at once: bad rows, look-alike names, its issuer, its limit.
import { actions, counted, element, figure, fill, folded, hint, isolated } from "../shared/dom.js";
import { field, fieldGrid, group, typed } from "../shared/fields.js";
import { aboutBadRows } from "./rows.js";
import { inWords } from "./words.js";

const MOST_MERGES = 500; // that the API takes by name
const MOST_UNCLEAR = 20;
const UNKNOWN_LIMIT = "="; // It can be no name, and no pair.

const noticeIn = ({ notices }, code) => notices.find((each) => each.code === code);
const choice = (properties, ...label) =>
  element("label", { className: "choice" }, element("input", properties), ...label);
const tickIn = (label) => label.firstChild;

// A question has its `node`, and `answers` that give the options which the user chose.

function aboutNames(report, { questions, keptApart }) {
  const given = questions.listed("merge");
  const room = Math.max(0, MOST_MERGES - MOST_UNCLEAR - given.length);
  const alike = report.suggested_merges.filter((pair) => !keptApart.has(pair)).slice(0, room);
  const unclear = (noticeIn(report, "names_are_unclear")?.values.choices ?? [])
    .map(({ values }) => values)
    .filter(({ name }) => !keptApart.has(name))
    .slice(0, MOST_UNCLEAR);
  if (!alike.length && !unclear.length) return;

  const textOf = (pair) => pair.split("=").map(isolated).join(" → ");
  const all = choice(
    { type: "checkbox", checked: true },
    `Join ${counted(alike.length, "look-alike name")}, such as ${textOf(alike[0] ?? "")}`,
  );
  const pairs = alike.map((pair) => choice({ type: "checkbox", checked: true }, textOf(pair)));
  const isTicked = (_, place) => tickIn(pairs[place]).checked;
  all.onchange = () => pairs.forEach((each) => (tickIn(each).checked = tickIn(all).checked));
  const picker = element("div", { className: "pairs" }, pairs);
  picker.onchange = () => {
    tickIn(all).checked = alike.every(isTicked);
    tickIn(all).indeterminate = !tickIn(all).checked && alike.some(isTicked);
  };
  const menus = unclear.map(({ name, others }) => {
    const merges = others.map((other) => [`${name}=${other}`, isolated(other)]);
    const choices = { "": "I cannot tell", ...Object.fromEntries(merges) };
    return field("", `Who is ${isolated(name)}?`, { choices });
  });

  function answers() {
    const joined = alike.filter(isTicked);
    const picked = menus.map((each) => each.querySelector("select").value).filter(Boolean);
    for (const pair of alike) if (!joined.includes(pair)) keptApart.add(pair);
    for (const { name } of unclear) keptApart.add(name);
    // Never "suggested", which would join next month's newcomers too.
    return { merge: [...given, ...picked, ...joined] };
  }

  const node = group(
    "Some members seem to have several names",
    alike.length > 0 && [all, folded("See each name", picker)],
    menus.length > 0 && fieldGrid(menus),
  );
  return { node, answers };
}

function aboutIssuers(report, { questions }) {
  const names = report.suggested_issuers;
  if (!names.length) return;
  const [likely, open] = ["unnamed_issuer", "issuer_or_member"].map(
    (code) => noticeIn(report, code)?.values ?? { accounts: [], reasons: [] },
  );
  const reasons = [...likely.reasons, ...open.reasons];
  const why = (name) => inWords(reasons.find(({ values }) => values.account === name));
  const kinds = names.map((name, place) =>
    [true, false].map((isIssuer) =>
      choice(
        {
          type: "radio",
          name: `issuer ${place}`,
          checked: isIssuer === likely.accounts.includes(name),
        },
        isIssuer
          ? "It makes the money, as the group's own account does"
          : "It is an ordinary member",
      ),
    ),
  );
  const withThose = (option, kind) => [
    ...questions.listed(option),
    ...names.filter((_, place) => tickIn(kinds[place][kind]).checked),
  ];
  return {
    node: names.map((name, place) =>
      group(`What is '${isolated(name)}'?`, hint(why(name)), kinds[place]),
    ),
    answers: () => ({ issuer: withThose("issuer", 0), not_issuer: withThose("not_issuer", 1) }),
  };
}

function aboutWhoPays(report) {
  const open = noticeIn(report, "who_pays");
  if (!open) return;
  const headings = [open.values.payer, open.values.payee];
  const ways = headings.map((heading) =>
    choice(
      { type: "radio", name: "who pays", required: true },
      `The member under '${isolated(heading)}'`,
    ),
  );
  const node = group("Who was helped, and so pays the hours?", ways);
  const answers = () => ({
    payer_column: headings[ways.findIndex((each) => tickIn(each).checked)],
  });
  return { node, answers, isBlocking: true };
}

function aboutTheLimit(report, { questions, keptApart }) {
  const overdrawn = noticeIn(report, "many_overdrawn");
  if (!overdrawn || keptApart.has(UNKNOWN_LIMIT)) return;
  const { overdrawn: count, accounts, most } = overdrawn.values;
  const amount = (name, label, help) =>
    field("", label, { value: questions.value(name), placeholder: "0", help });
  const amounts = {
    opening_balance: amount(
      "opening_balance",
      "Each member starts with",
      "If the file has no row for it.",
    ),
    credit_limit: amount("credit_limit", "Members may go below 0 by", "Their overdraft limit."),
  };
  const input = (name) => amounts[name].querySelector("input");
  const noLimit = choice({ type: "checkbox" }, "There is no limit on going below 0");
  noLimit.onchange = () => (input("credit_limit").disabled = tickIn(noLimit).checked);
  const node = group(
    "How can members spend more than they earned?",
    hint(
      `As the file stands, ${count} of ${counted(accounts, "account")} do, by up to ${figure(most)}. If you cannot say, leave this empty.`,
    ),
    noLimit,
    fieldGrid(Object.values(amounts)),
  );
  function answers() {
    const given = {
      opening_balance: typed(input("opening_balance")) ?? "",
      credit_limit: tickIn(noLimit).checked ? "none" : (typed(input("credit_limit")) ?? ""),
    };
    const isAsBefore = Object.keys(given).every(
      (name) => given[name] === (questions.value(name) ?? ""),
    );
    if (isAsBefore) keptApart.add(UNKNOWN_LIMIT);
    return given;
  }

  return { node, answers };
}

export function reviewPanel(section, questions, onAnswer) {
  const form = section.querySelector("form");
  const keptApart = new Set(); // the names that the user chose not to join, and a limit left unsaid

  /** Returns whether the answer must wait, as it must not rest on rows that nobody let go. */
  function show(report) {
    // Who issues, and who owes, depend on who pays.
    const ofMoney = noticeIn(report, "who_pays") ? [aboutWhoPays] : [aboutIssuers, aboutTheLimit];
    const asked = [aboutBadRows, aboutNames, ...ofMoney]
      .map((about) => about(report, { questions, keptApart }))
      .filter(Boolean);
    section.hidden = !asked.length;
    if (section.hidden) return false;
    fill(
      form,
      hint(`One row, as it was read: ${inWords(report.sample_transfer)}`),
      asked.map(({ node }) => node),
      actions(element("button", { className: "primary" }, "Use these answers")),
    );
    form.onsubmit = (event) => {
      event.preventDefault();
      if (section.ariaBusy === "true" || !form.reportValidity()) return;
      questions.set(Object.assign({}, ...asked.map((each) => each.answers())));
      onAnswer();
    };
    return asked.some(({ isBlocking }) => isBlocking);
  }

  function reset(kept = []) {
    keptApart.clear();
    for (const each of kept) keptApart.add(each);
  }

  return { show, reset, keptApart: () => [...keptApart] };
}
