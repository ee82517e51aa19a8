// Keeps panels up to date with an editor, and dims those that are not.
import { isSuperseded, latestOnly } from "./api.js";
import { actions, button } from "./dom.js";

/**
 * `refresh(signal, done)` calls `done` with each section that it has shown. The first is the lead.
 * Gives a function that starts it, whose `stop` drops the work in hand.
 */
export function follower(sections, pauseMs, refresh, showFailure) {
  const nextSignal = latestOnly();
  const done = (...shown) => shown.forEach((section) => (section.ariaBusy = "false"));
  let pause;

  function giveUp(others) {
    for (const each of others) each.classList.toggle("stale", each.ariaBusy === "true");
    done(...sections);
  }

  function stop() {
    clearTimeout(pause);
    nextSignal();
    giveUp(sections);
  }

  function follow() {
    const signal = nextSignal();
    for (const section of sections) {
      section.ariaBusy = "true";
      section.classList.remove("stale");
    }
    clearTimeout(pause);
    pause = setTimeout(async () => {
      try {
        await refresh(signal, done);
      } catch (error) {
        if (isSuperseded(error)) return;
        showFailure(error);
        if (error.status >= 500)
          sections[0].querySelector(".output").append(actions(button("Try again", follow)));
        giveUp(sections.slice(1));
      }
    }, pauseMs);
  }

  return Object.assign(follow, { stop });
}
