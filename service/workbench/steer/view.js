// Steering: a file of counts by week goes in, and the next move comes out.
import { call, causesOf } from "../shared/api.js";
import { addCurlButton } from "../shared/curl.js";
import {
  actions,
  button,
  failure,
  fill,
  headline,
  hint,
  isolated,
  partsOf,
} from "../shared/dom.js";
import { follower } from "../shared/follower.js";
import { present } from "../shared/presentation.js";
import { forgetTitle, reportButton, today } from "../shared/report.js";
import { inWords, steeringForm } from "./form.js";
import { recall, remember } from "./memory.js";

const TYPING_PAUSE_MS = 300;
const SAMPLES = { "Short of money": "weeks.csv", "Near the edge": "weeks_later.csv" };

export function steerView() {
  const [inputs, lead, course] = ["counts", "move", "course"].map((id) =>
    document.getElementById(id),
  );
  const [chooser, caption, status] = partsOf(
    inputs,
    "[type=file]",
    ".drop strong",
    "[role=status]",
  );
  const output = lead.querySelector(".output");
  const [introduction, invitation] = [[...output.childNodes], caption.textContent];
  const follow = follower([lead, course], TYPING_PAUSE_MS, refresh, fail);
  const form = steeringForm(inputs.querySelector("form"), ask);
  let counts;

  function ask() {
    // A sample must not take the place of the user's own file.
    const isKept = counts?.isSample || remember(counts, form.answers());
    caption.textContent = counts ? `${isolated(counts.name)}. Drop or choose another` : invitation;
    fill(
      status,
      counts &&
        counts.day !== today() &&
        hint(`You chose this file on ${counts.day}. Drop a newer one for today's move.`),
      counts &&
        !counts.isSample &&
        form.hasPolicy() &&
        hint("Keep today's policy, below, up to date with your moves."),
      counts && !isKept && hint("This browser cannot keep the file for a reload."),
      counts && button(counts.isSample ? "Leave the sample" : "Forget this file", forget),
    );
    if (counts) return follow();
    follow.stop();
    lead.classList.remove("stale", "bad");
    course.hidden = true;
    form.showErrors([]);
    fill(output, introduction);
  }

  function restore() {
    const kept = recall();
    form.load(kept.answers);
    counts = kept.counts;
    ask();
  }

  function forget() {
    if (!counts.isSample) remember();
    forgetTitle("steering");
    restore();
    chooser.focus();
  }

  async function refresh(signal, done) {
    const request = { file: counts.bytes, query: form.query(), options: { unit: form.unit() } };
    const query = new URLSearchParams([
      ...request.query,
      ...(form.unit() ? [["unit", form.unit()]] : []),
    ]);
    const sent = { method: "POST", body: request.file, signal };
    const shown = await call(`v1/steering/presentation?${query}`, sent);
    form.showErrors([]);
    present(
      shown,
      lead,
      { course },
      { actions: actions(reportButton("steering", request, inWords)) },
    );
    done(lead, course);
  }

  function fail(error) {
    const errors = error.errors ?? [];
    const cause = causesOf(error).map((each) => inWords(each));
    const title = errors.length ? "A question about your counts." : "There is no answer.";
    lead.classList.remove("bad");
    course.hidden = true;
    fill(output, headline(title), failure(cause.join(" ")));
    form.showErrors(errors);
  }

  /** Its bytes are read at once, since the file on disk may change. */
  async function take(file, isSample = false) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    if (isSample || counts?.isSample) form.load(isSample ? {} : recall().answers);
    counts = { name: file.name, bytes, day: today(), isSample };
    ask();
  }

  const sample = ([label, name]) =>
    button(label, async () => {
      const content = await (await fetch(`manual/examples/${name}`)).blob();
      take(new File([content], name), true);
    });
  fill(inputs.querySelector(".samples"), Object.entries(SAMPLES).map(sample));
  chooser.onchange = async () => {
    if (chooser.files[0]) await take(chooser.files[0]);
    chooser.value = ""; // so that the same file can be chosen again
  };
  addCurlButton(inputs, () => counts && { path: `v1/steering?${form.query()}`, file: counts.name });
  restore();
  return { open() {}, take };
}
