// Checking a running economy: a file goes to the route for its kind, and what is missing is asked.
import { causesOf } from "../shared/api.js";
import { addCurlButton } from "../shared/curl.js";
import {
  actions,
  button,
  download,
  failure,
  fill,
  headline,
  hint,
  isolated,
  paragraph,
  partsOf,
} from "../shared/dom.js";
import { follower } from "../shared/follower.js";
import { present } from "../shared/presentation.js";
import { forgetTitle, reportButton, today } from "../shared/report.js";
import { BALANCES_UNKNOWN } from "../templates.js";
import { handover } from "./handover.js";
import { membersPanel } from "./members.js";
import { copyOf, fileAt, forgetAll, keepFile, recall, remember } from "./memory.js";
import { questionsForm } from "./questions.js";
import { reading } from "./reading.js";
import { reviewPanel } from "./review.js";
import { marksOf, readAfter } from "./succession.js";
import { inWords } from "./words.js";

const PAUSE_MS = 50;
const SAMPLES = {
  "With too little money": ["coop_too_little.csv", 5],
  "With too much": ["coop_too_much.csv", 22],
};
const OF_THE_OTHER_KIND = ["rows_are_accounts", "rows_are_transfers", "which_balance_column"];
// The review asks about these, so the form need not.
const REVIEWED = ["many_overdrawn", "unnamed_issuer", "issuer_or_member"];
// Without it, Excel takes a CSV file for one in the local code page.
const UTF8_MARK = "\ufeff";

const mayBeTheOtherKind = ({ code, values }) =>
  OF_THE_OTHER_KIND.includes(code) || (code === "which_column" && values.option === "date_column");
const isInHours = ({ sample_transfer: sample }) =>
  ["hour_paid", "hours_paid"].includes(sample?.code);

/** `give` hands a file to another view. */
export function checkView(give) {
  const section = (id) => document.getElementById(id);
  const panels = ["decision", "review", "members", "history", "evidence"].map(section);
  const [lead, , people, history, evidence] = panels;
  const [form, chooser, caption] = partsOf(section("file"), "form", "[type=file]", ".drop strong");
  const output = lead.querySelector(".output");
  const follow = follower(panels, PAUSE_MS, refresh, fail);
  const questions = questionsForm(form, recheck);
  const review = reviewPanel(section("review"), questions, recheck);
  const members = membersPanel(people, async () =>
    download("members.csv", UTF8_MARK + (await current.membersAsCsv()), "text/csv"),
  );
  const [introduction, invitation] = [[...output.childNodes], caption.textContent];
  let current, found, marks;
  let kept; // the `key`, `name` and `day` of the user's own file. A sample has none.
  let last; // The file before, until it is known whether its answers hold for this one.

  function recheck() {
    if (!current) return;
    save();
    follow();
  }

  function save() {
    if (kept) remember({ ...kept, marks, answers: questions.answers(), apart: review.keptApart() });
  }

  function showKept(...said) {
    fill(section("kept"), said, kept && button("Forget this file", forgetTheFile));
  }

  /** On a phone the form stands above the answer, and would push it out of sight. */
  function foldTheForm(isFolded) {
    section("file").classList.toggle("answered", isFolded);
  }

  function ask(names, ...message) {
    foldTheForm(false);
    questions.show(current.route(), names);
    for (const each of panels) each.hidden = each !== lead;
    lead.classList.remove("bad");
    fill(output, message);
  }

  function fail(error) {
    const [errors, causes] = [error.errors ?? [], causesOf(error)];
    const names = errors.map(({ pointer }) => pointer.split("/")[2]).filter(Boolean);
    const cause = causes.map((each) => inWords(each)).join(" ");
    if (error.status >= 500 || !error.status)
      return ask([], headline("There is no answer."), failure(cause));
    last = undefined;
    if (error.code === "rows_are_periods") {
      ask([], headline("These are counts to steer by."), paragraph(cause));
      give("steer", current.file);
    } else if (names.length) ask(names, headline("A question about your file."), paragraph(cause));
    else {
      const named = questions.namedIn(causes, current.route());
      ask(named, headline("The file cannot be read."), failure(cause));
    }
    if (causes.some(mayBeTheOtherKind)) questions.show(current.route(), ["kind"]);
    questions.showErrors(errors);
  }

  function forget() {
    last = undefined;
    questions.reset();
    review.reset();
    forgetTitle("ledger", "calibration");
    showKept();
  }

  async function forgetTheFile() {
    follow.stop();
    [current, kept, marks] = [];
    forget();
    for (const each of panels) each.hidden = each !== lead;
    lead.classList.remove("stale", "bad");
    fill(output, introduction);
    caption.textContent = invitation;
    foldTheForm(false);
    chooser.focus();
    await forgetAll();
  }

  async function refresh(signal, done) {
    const shown = await (last ? readAfter(last, current, forget, signal) : current.read(signal));
    [found, last] = [shown?.answer];
    marks = marksOf(found);
    save();
    const wasReviewing = section("review").contains(document.activeElement);
    questions.showErrors([]);
    done(...panels);
    if (!found) {
      const why =
        "These seem to be balances, which do not show it. It decides who is rich and who is poor.";
      return ask(["price"], headline("What does one service cost?"), paragraph(why));
    }
    questions.keepHeadings(found.notices);
    save();
    const unit = String(questions.value("unit") ?? (isInHours(found) ? "hours" : ""));
    form.elements["/query/unit"].placeholder = isInHours(found) ? "hours" : "no name";
    const request = { file: current.file, query: current.query(), options: { unit } };
    const buttons = [
      actions(reportButton(current.route(), request, inWords)),
      handover(shown, unit),
    ];
    const extras = { actions: buttons, showMembers: members.showOnly };
    lead.hidden = false;
    present(shown, lead, { history, fit: evidence, members: null }, extras);
    (current.route() === "ledger" ? showLedger : showBalances)(unit);
    // The button that was pressed has gone, and the keyboard would start again from the top.
    if (wasReviewing) lead.parentElement.focus({ preventScroll: true });
    if (!form.contains(document.activeElement)) foldTheForm(true);
    const { top } = lead.parentElement.getBoundingClientRect();
    const isTyping = document.activeElement.matches("#file :is(input:not([type=file]), select)");
    if (!isTyping && (top < 0 || top > innerHeight / 2)) lead.parentElement.scrollIntoView();
  }

  function showLedger(unit) {
    const { notices: reason } = found.advice;
    const knowsBalances = !BALANCES_UNKNOWN.includes(reason[0].code);
    const mustWait = review.show(found);
    const open = reason.filter(({ code }) => !REVIEWED.includes(code));
    const wanted = [...questions.namedIn(open, "ledger"), "unit"];
    questions.show("ledger", mustWait ? [] : [...wanted, ...(knowsBalances ? ["period"] : [])]);
    for (const each of [lead, people, history]) each.hidden = mustWait;
    members.show(found, unit, knowsBalances);
  }

  function showBalances() {
    const warnings = found.notices.slice(0, found.warnings.length);
    const wanted = questions.namedIn([...found.advice.notices, ...warnings], "calibration");
    questions.show("calibration", [...wanted, "unit"]);
    people.hidden = section("review").hidden = true;
  }

  function startAfresh() {
    forget();
    recheck();
  }

  function show(file) {
    [current, found] = [reading(file, questions)];
    caption.textContent = `${isolated(file.name)}. Drop or choose another`;
    follow();
  }

  async function restore() {
    const { key, name, day, answers = {}, apart, marks: own } = recall();
    const file = await fileAt(key);
    if (!name) return;
    [kept, marks] = [{ key, name, day }, own];
    questions.set(answers);
    review.reset(apart);
    const when =
      day === today() ? "" : `You chose this file on ${day}. Drop a newer one if you have it.`;
    showKept(
      file ? when && hint(when) : hint(`Drop ${isolated(name)} again: your answers are kept.`),
    );
    if (file) show(file);
  }

  /** With `answers`, the file is a sample, which needs none of the earlier ones. */
  async function take(chosen, answers) {
    for (const each of panels) each.ariaBusy = "true";
    await restored;
    const [file, before] = [await copyOf(chosen).catch(() => chosen), kept];
    kept = answers ? undefined : { name: file.name, day: today(), key: await keepFile(file) };
    if (answers || (current && !before) || !questions.hasAnswers()) forget();
    else {
      last ??= { name: before?.name ?? file.name, marks };
      const afresh = button("Start afresh", startAfresh);
      showKept(before && [paragraph("Your earlier answers were kept for this file."), afresh]);
    }
    questions.set(answers ?? {});
    show(file);
    save();
  }

  const sample = ([label, [name, opening_balance]]) =>
    button(label, async () => {
      const content = await (await fetch(`manual/examples/${name}`)).blob();
      take(new File([content], name), { opening_balance, unit: "hours" });
    });
  fill(section("samples"), Object.entries(SAMPLES).map(sample));
  section("unfold").onclick = () => {
    foldTheForm(false);
    form.querySelector("summary").focus({ preventScroll: true });
  };
  chooser.onchange = () => {
    if (chooser.files[0]) take(chooser.files[0]);
    chooser.value = ""; // so that the same file can be chosen again
  };
  addCurlButton(
    section("file"),
    () => current && { path: `v1/${current.route()}?${current.query()}`, file: current.file.name },
  );
  const restored = restore();
  return { open() {}, take };
}
