// A bar that stays in sight: the work under way with a way to stop it, and then its answer.
import { partsOf } from "../shared/dom.js";

const LONG_SECONDS = 10;
const NO_END_IN_SIGHT = " It cannot tell how much is left. Fewer levers or types take less time.";

export function statusBar(bar, onStop, onResume) {
  const [text, clock, progress, toggle] = partsOf(bar, "p", "time", "progress", "button");
  let ticking, lastTook;

  function show(message, label, onclick) {
    clearInterval(ticking);
    [text.textContent, clock.textContent, progress.hidden] = [message, "", onclick !== onStop];
    Object.assign(toggle, { hidden: !label, textContent: label, onclick });
  }

  /** A search cannot know its own length, so the only measure is how long the last one took. */
  async function searching(message, search) {
    const start = Date.now();
    const seconds = () => Math.round((Date.now() - start) / 1000);
    show(message, "Stop", onStop);
    ticking = setInterval(() => {
      clock.textContent = `${seconds()} s${lastTook ? ` (last: ${lastTook} s)` : ""}`;
      if (seconds() >= LONG_SECONDS && text.textContent === message) text.append(NO_END_IN_SIGHT);
    }, 1000);
    const found = await search;
    lastTook = seconds() || lastTook;
    return found;
  }

  return {
    working: (message) => show(message, "Stop", onStop),
    searching,
    stopped: () => show("Stopped. Fewer levers or types take less time.", "Start again", onResume),
    finished: (message) => show(message),
  };
}
