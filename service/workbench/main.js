// Shows the view that the link names. Each is started when it is first shown.
import { checkView } from "./check/view.js";
import { gameView } from "./game/view.js";
import { networkView } from "./network/view.js";
import { readLink } from "./shared/link.js";

const VIEWS = { network: networkView, check: checkView, game: gameView };
const started = {};

function openLink() {
  const { view, text } = readLink();
  for (const name in VIEWS) {
    document.getElementById(`${name}-view`).hidden = name !== view;
    document.querySelector(`nav [href="#${name}"]`).ariaCurrent = name === view ? "page" : null;
  }
  (started[view] ??= VIEWS[view]()).open(text);
  if (text) scrollTo(0, 0);
}

// A file that is dropped anywhere is checked. The browser would otherwise leave the page for it.
document.ondragover = (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
};
document.ondrop = (event) => {
  const [file] = event.dataTransfer.files;
  if (!file) return;
  event.preventDefault();
  location.hash = "check";
  (started.check ??= checkView()).take(file);
};
addEventListener("hashchange", openLink);
openLink();
