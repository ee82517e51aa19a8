// Fit a game to a file of balances, and offer it to the editor.
import { call, isSuperseded, latestOnly } from "../shared/api.js";
import { drawWealth } from "../shared/charts.js";
import { addCurlButton } from "../shared/curl.js";
import {
  element,
  failure,
  figure,
  paragraph,
  percent,
  strong,
  table,
  thresholdText,
  warningList,
} from "../shared/dom.js";
import { field, fieldGrid, markErrors } from "../shared/fields.js";

const FIELDS = [
  ["/query/price", "Price of one service", { value: 1 }],
  ["/query/delta", "Patience to assume (δ)", { value: 0.95 }],
  ["/query/credit_limit", "Overdraft limit"],
  ["/query/max_balance", "Leave out balances above"],
  ["/query/min_balance", "Leave out balances below"],
  ["/query/column", "Balance column", { kind: "text", placeholder: "found by itself" }],
  ["/query/decimal", "Decimal mark", { kind: "text", placeholder: "point or comma" }],
];
const ACTIONS = {
  issue: "Issue more.",
  hold: "Hold.",
  withdraw: "Withdraw some.",
  unknown: "The balances cannot tell.",
};
const SHARE_DRAWN = 0.995;

function findings(found) {
  const { low, high } = found.crash_point;
  const range =
    low === null || !["good", "fair"].includes(found.fit.verdict)
      ? ""
      : high === null
        ? `at ${figure(low)} or more`
        : `between ${figure(low)} and ${figure(high)}`;
  const leftOut = found.left_out.accounts
    ? ` ${found.left_out.accounts.toLocaleString("en")} more were left out.`
    : "";
  const groups = found.groups.map((group, g) => [
    `group_${g + 1}`,
    percent(group.fraction),
    thresholdText(group.threshold),
  ]);
  const assumptions = element(
    "ul",
    {},
    found.assumptions.map((text) => element("li", {}, text)),
  );
  const { action, reason } = found.advice;
  return [
    paragraph(strong(ACTIONS[action]), ` ${reason}`),
    paragraph(
      "The fit is ",
      strong(found.fit.verdict),
      `. ${found.accounts.toLocaleString("en")} accounts can pay for ${figure(found.m)} services on average, `,
      `and ${percent(found.observed.unable_to_pay)} for none.${leftOut}`,
      range && ` The fitted crash point is ${range} dollars per user.`,
    ),
    warningList(found.warnings.filter((warning) => !reason.includes(warning))),
    table("Fitted groups", ["Group", "Share of users", "Threshold (dollars)"], groups),
    element("details", {}, element("summary", {}, "What was assumed"), assumptions),
  ];
}

/** A few very rich accounts would squeeze all the others into one bar. */
function levelsWorthDrawing(shares) {
  let soFar = 0;
  const enough = shares.findIndex((share) => (soFar += share) >= SHARE_DRAWN);
  return enough < 0 ? shares.length : Math.ceil(1.5 * (enough + 1));
}

export function calibrationPanel(section, editor) {
  const [form, output, chart, chooser] = ["form", ".output", ".chart", "[type=file]"].map((each) =>
    section.querySelector(each),
  );
  const nextSignal = latestOnly();

  function path() {
    const given = [...new FormData(form)].map(([pointer, text]) => [
      pointer.split("/").at(-1),
      text.trim(),
    ]);
    return `v1/calibration?${new URLSearchParams(given.filter(([, text]) => text))}`;
  }

  function show(found) {
    const onclick = () => {
      editor.load(found.game);
      document.getElementById("verdict").scrollIntoView();
    };
    const load = element(
      "button",
      { type: "button", className: "primary", disabled: !found.game, onclick },
      "Load this game into the editor",
    );
    output.replaceChildren(...findings(found), load);
    const levels = levelsWorthDrawing(found.observed.distribution);
    const fitted = { name: "Fitted", shares: found.fit.distribution.slice(0, levels) };
    drawWealth(
      chart,
      "Observed and fitted wealth",
      ["Observed"],
      [found.observed.distribution.slice(0, levels)],
      fitted,
    );
  }

  async function calibrate() {
    const [file] = chooser.files;
    if (!file) return;
    section.ariaBusy = "true";
    markErrors(form, []);
    try {
      show(await call(path(), { method: "POST", body: file, signal: nextSignal() }));
    } catch (error) {
      if (isSuperseded(error)) return;
      chart.hidden = true;
      output.replaceChildren(
        failure(error.errors?.length ? markErrors(form, error.errors).join(" ") : error.message),
      );
    }
    section.ariaBusy = "false";
  }

  form.append(fieldGrid(FIELDS.map((each) => field(...each))));
  form.onchange = chooser.onchange = calibrate;
  section.ondragover = (event) => event.preventDefault();
  section.ondrop = (event) => {
    event.preventDefault();
    chooser.files = event.dataTransfer.files;
    calibrate();
  };
  addCurlButton(section, () => ({ path: path(), file: chooser.files[0]?.name ?? "balances.csv" }));
}
