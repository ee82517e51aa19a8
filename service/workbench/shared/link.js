// The game lives after the "#", which a browser never sends to a server.
import { PRESETS } from "./presets.js";

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

/** The game to show, and a notice if the link was damaged. */
export function gameInLink() {
  const text = new URLSearchParams(location.hash.slice(1)).get("game");
  const [example] = Object.values(PRESETS);
  if (text === null) return [example];
  try {
    const game = JSON.parse(text);
    if (game.types.length > 0 && game.types.every(isObject)) return [game];
  } catch {
    // It gets the same notice as a game of the wrong shape.
  }
  return [example, "The link was cut short or damaged, so this is the example."];
}

export function putInLink(game) {
  history.replaceState(null, "", `#${new URLSearchParams({ game: JSON.stringify(game) })}`);
}
