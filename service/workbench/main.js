// Shows the view that the link names. Each is started when it is first shown.
import { checkView } from "./check/view.js";
import { gameView } from "./game/view.js";
import { networkView } from "./network/view.js";
import { readLink } from "./shared/link.js";
import { steerView } from "./steer/view.js";

const VIEWS = { network: networkView, steer: steerView, check: checkView, game: gameView };
const started = {};

function openLink() {
  const { view, text } = readLink();
  for (const name in VIEWS) {
    document.getElementById(`${name}-view`).hidden = name !== view;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === view ? "page" : null;
  }
  (started[view] ??= VIEWS[view](give)).open(text);
  if (text) scrollTo(0, 0);
}

function give(view, file) {
  location.hash = view;
  (started[view] ??= VIEWS[view](give)).take(file);
}

// A file that is dropped anywhere is read. The browser would otherwise leave the page for it.
document.ondragover = (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
};
document.ondrop = (event) => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  give(readLink().view === "steer" ? "steer" : "check", file);
};
addEventListener("hashchange", openLink);
openLink();
