// The answer in words: the whole policy to ship beside today's, what breaks it, and what to doubt.
import {
  actions,
  button,
  element,
  failure,
  fill,
  folded,
  headline,
  list,
  paragraph,
  percent,
  strong,
  table,
  tiles,
  unbroken,
} from "../shared/dom.js";
import { assumptionsOf, noticeList, warningsOf } from "../shared/notices.js";
import { reportButton } from "../shared/report.js";
import { CRASHES, WORTH_WEIGHING } from "../templates.js";
import { ABOUT_CHANGES } from "./changes.js";
import { hasCrashed, meanBalance, membersOf } from "./rest.js";
import { RULES, isInUse, ruleText } from "./rules.js";
import { ABOUT_TODAY } from "./today.js";

const SELDOM = 0.5;
const [MOST_DOUBTS, LONGEST_DOUBT] = [20, 400];
const FOR_THE_LONG_RUN =
  "That is a step from today, and this is a policy for the long run. Where they differ, follow the one with less money.";
// Other panels say these, and the tiles what to set.
const SAID_ELSEWHERE = [
  ...ABOUT_TODAY,
  ABOUT_CHANGES,
  "own_grant_crashes",
  "today_serves",
  "today_has_crashed",
  "set_these",
];
const AN_ASIDE = "account_is_worth";

/** Each is a title, and how to write it for a state. */
function figuresOf({ advice: { today }, network, state }, units) {
  const differs = (each) =>
    each && Math.abs(each.volume_rate - each.service_rate) >= WORTH_WEIGHING;
  const members = membersOf(network);
  return [
    ["Requests served", (each) => percent(each.service_rate)],
    [today, state].some(differs) && [
      "Served, weighed by price",
      (each) => percent(each.volume_rate),
    ],
    ...(members.length > 1 ? members : []).map((t) => [
      `Served: ${state.types[t]}`,
      (each) => percent(each.service_rate_by_type[t]),
    ]),
    ["Mean balance at rest", (each) => units.roughly(meanBalance(each, network))],
    [`Welfare per user and ${units.period}`, (each) => units.roughly(each.welfare)],
  ].filter(Boolean);
}

function besideToday(found, units) {
  const {
    advice: { today },
    network,
    shipped,
    state,
    design,
  } = found;
  const isKept = (rule) => isInUse(rule, network.policy) && !design.levers.includes(rule);
  const rules = Object.keys(RULES).filter((rule) => design.levers.includes(rule) || isKept(rule));
  const textsOf = (rule) => [network, shipped].map(({ policy }) => ruleText(rule, policy, units));
  if (!today) {
    const kept = rules.filter(isKept).map((rule) => `${RULES[rule].name}: ${textsOf(rule)[1]}. `);
    return kept.length > 0 && paragraph(strong("Kept as you gave it. "), kept);
  }
  const settings = rules.map((rule) => {
    const [now, then] = textsOf(rule);
    return [RULES[rule].name, now, now === then ? then : strong(then)];
  });
  const figures = figuresOf(found, units).map(([title, write], place) => [
    title,
    hasCrashed(today) ? !place && CRASHES : write(today),
    write(state),
  ]);
  return table("The whole policy", ["Policy", "Today", "To ship"], [...settings, ...figures]);
}

function seldomServed({ shipped, state }, { amount }) {
  const worst = Math.min(...state.service_rate_by_price);
  const { credits } = shipped.prices[state.service_rate_by_price.indexOf(worst)];
  const said = `Only ${percent(worst)} of the requests that cost ${amount(credits)} are served.`;
  return worst < SELDOM && paragraph(strong(said));
}

function reasons({ summary_notices: sentences, matters_most: key }, editor) {
  const fields = key && { [key.parameter]: editor.ranges.inASentence(key.parameter) };
  const told = sentences.filter(({ code }) => ![...SAID_ELSEWHERE, AN_ASIDE].includes(code));
  const texts = told.map((each) => editor.inWords(each, { words: {}, fields }));
  return [paragraph(strong("What to know")), list(texts)];
}

/** The link of an earlier release has only the sentences. */
const asANotice = (doubt) => (doubt.message ? doubt : { level: "warning", message: String(doubt) });

function aboutTheLedger({ design }, editor) {
  const { decision, doubts } = design.measured;
  return element(
    "div",
    { className: "attached" },
    paragraph(
      strong("Measured from a ledger. "),
      `Its decision was: ${decision} ${FOR_THE_LONG_RUN}`,
    ),
    noticeList(doubts.map(asANotice), editor.inWords),
    button("Treat it as my own guess", () => editor.load({ ...design, measured: undefined })),
  );
}

/** A tile's number is large, and its unit small. */
function withASmallUnit(text) {
  const [number, unit] = text.split(/(?<=^-?\d\S*) /);
  return unit ? [number, " ", element("small", {}, unbroken(unit))] : text;
}

function recommendation(found, crash, editor) {
  const [{ advice, network, shipped, state, design }, units] = [found, editor.units()];
  const [now, then] = [network, shipped].map(
    ({ policy }) =>
      (rule) =>
        ruleText(rule, policy, units),
  );
  const moved = design.levers.filter((rule) => !advice.today || now(rule) !== then(rule));
  return [
    crash
      ? [
          headline("Do not ship this yet: it crashed in the simulation."),
          paragraph(crash, " See the simulation below."),
        ]
      : design.measured?.isSure === false &&
        headline("Do not ship this yet: the ledger leaves it in doubt."),
    tiles(...moved.map((rule) => [RULES[rule].name, withASmallUnit(then(rule))]), [
      "Requests served",
      percent(state.service_rate),
    ]),
    besideToday(found, units),
    seldomServed(found, units),
    reasons(advice, editor),
  ];
}

/** Those of the advice, and of the equilibrium under its policy in place of any other. */
function doubtsAbout({ advice, state }) {
  const own = warningsOf(advice, ...SAID_ELSEWHERE).filter(({ context }) => !context);
  const unsure = advice.notices.filter(
    ({ code }) => advice.limited_by === "crash" && code === "worst_case_searched",
  );
  const asides = advice.summary_notices.filter(({ code }) => code === AN_ASIDE);
  return [...(state ? warningsOf(state) : []), ...own, ...unsure, ...asides];
}

/** A crash, a stall and a ledger's doubts go into the report, which must not be surer than the page. */
function reportOn({ design: { measured } }, { crash, stall }, editor) {
  const { credits, period, step } = editor.units();
  const told = [
    crash ?? stall,
    measured &&
      `Measured from a ledger, whose decision was: ${measured.decision} ${FOR_THE_LONG_RUN}`,
    ...(measured?.doubts ?? []).map((each) => editor.inWords(asANotice(each))),
  ].filter(Boolean);
  const doubts = told.slice(0, MOST_DOUBTS).map((text) => shortened(text, LONGEST_DOUBT));
  const provisional = Boolean(crash) || measured?.isSure === false;
  const options = { unit: credits, period, credit_size: step, doubts, provisional };
  return { body: editor.request(), options };
}

const shortened = (text, most) =>
  text.length > most ? `${text.slice(0, most).toWellFormed()}…` : text;

export function designPanel(section, editor, pin) {
  const output = section.querySelector(".output");
  return {
    /** `simulated` says how a simulation of the policy crashed or stalled, if one did. */
    show(found, simulated) {
      const [{ advice, design, state }, { crash }] = [found, simulated];
      const assumed = [advice, state].filter(Boolean).flatMap(assumptionsOf);
      const assumptions = new Set(assumed.map((each) => editor.inWords(each)));
      section.classList.toggle(
        "bad",
        !state || Boolean(crash) || design.measured?.isSure === false,
      );
      fill(
        output,
        state ? recommendation(found, crash, editor) : headline("No policy is safe to ship."),
        noticeList(doubtsAbout(found), editor.inWords),
        design.measured && aboutTheLedger(found, editor),
        folded("What this rests on", list([...assumptions])),
        actions(
          reportButton("networks/advice", reportOn(found, simulated, editor), editor.inWords),
          state && button("Pin this design, to compare", () => pin(found)),
        ),
      );
    },
    clear() {
      section.classList.remove("bad");
      fill(output);
    },
    showFailure(messages) {
      section.classList.add("bad");
      fill(output, messages.map(failure));
    },
  };
}
