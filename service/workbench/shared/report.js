// A view's report, which the service writes: shown as it will print, and saved as the same file.
import { call, causesOf, isSuperseded, latestOnly } from "./api.js";
import { button, download, partsOf } from "./dom.js";

const TYPING_PAUSE_MS = 600;
const WRITING = "Writing the report…";
const dialog = document.getElementById("report");
const [title, status, frame] = partsOf(dialog, "input", "[role=status]", "iframe");
const [print, save, close] = partsOf(dialog, "[name=print]", "[name=save]", "[name=close]");
const nextSignal = latestOnly();
const titles = {}; // by route
let pause, shownRoute;

/** The reader's own day, which may not be the service's. */
export function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

function fetchReport(route, { body, file, query, options }, heading, signal) {
  const report = { ...options, ...heading };
  const sent = { method: "POST", accept: "text/html", signal };
  if (body)
    return call(`v1/${route}/report`, { ...sent, body: JSON.stringify({ ...body, report }) });
  const given = Object.entries(report).filter(([, value]) => value);
  return call(`v1/${route}/report?${new URLSearchParams([...query, ...given])}`, {
    ...sent,
    body: file,
  });
}

function wait(message) {
  clearTimeout(pause);
  print.disabled = save.disabled = true;
  status.textContent = message;
  return nextSignal();
}

async function write(route, request, inWords) {
  const signal = wait(WRITING);
  const heading = { title: title.value.trim() || undefined, dated: today() };
  try {
    const report = await fetchReport(route, request, heading, signal);
    frame.onload = () => {
      if (signal.aborted) return;
      print.disabled = save.disabled = frame.hidden = false;
      status.textContent = "";
    };
    frame.srcdoc = report;
    const name = (heading.title ?? "report").replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 60);
    save.onclick = () => download(`${name}-${heading.dated}.html`, report, "text/html");
  } catch (error) {
    if (isSuperseded(error)) return;
    const causes = causesOf(error).map((each) => inWords(each));
    status.textContent = `The report cannot be written. ${causes.join(" ")}`;
  }
}

/** The title of one economy's report must not head another's. */
export const forgetTitle = (...routes) => routes.forEach((route) => delete titles[route]);

/** `request` has the route's JSON `body`, or its `file` and `query`, and the report's `options`. */
export function reportButton(route, request, inWords) {
  function open() {
    title.value = titles[route] ?? "";
    title.oninput = () => {
      titles[route] = title.value;
      wait(WRITING);
      pause = setTimeout(() => write(route, request, inWords), TYPING_PAUSE_MS);
    };
    [frame.hidden, shownRoute] = [true, route];
    if (!dialog.open) dialog.showModal();
    write(route, request, inWords);
  }
  // The answer has changed behind its open report, as when a simulation ends.
  if (dialog.open && shownRoute === route) open();
  return button("Make a report", open, { className: "primary report" });
}

print.onclick = () => frame.contentWindow.print();
close.onclick = () => dialog.close();
dialog.onclose = () => {
  if (dialog.open) return;
  wait("");
  // The button that opened it may since have been drawn anew.
  if (!document.querySelector("main").contains(document.activeElement))
    document.querySelector(".view:not([hidden]) button.report")?.focus();
};
