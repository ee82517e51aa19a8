// The view and its design live after the "#", which a browser never sends to a server.
import { keep, recall } from "./kept.js";

const VIEWS = ["network", "steer", "check", "game"];

const isObject = (value) => value !== null && typeof value === "object" && !Array.isArray(value);
export const isListOfObjects = (value) =>
  Array.isArray(value) && value.length > 0 && value.every(isObject);

export function readLink() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const view = VIEWS.find((name) => parts.has(name)) ?? VIEWS[0];
  return { view, text: parts.get(view) ?? "" };
}

export const linkTo = (view, design) =>
  `#${new URLSearchParams({ [view]: JSON.stringify(design) })}`;

export function putInLink(view, design) {
  keep(view, design);
  try {
    if (readLink().view === view) history.replaceState(null, "", linkTo(view, design));
  } catch {
    // Some browsers allow only so many a second. The next one catches up.
  }
}

/** Call it before a design is replaced, so that the browser's Back button undoes that. */
export const keepForBack = () => history.pushState(null, "", location.hash);

/** A view's `open`. A bare link shows the last design, or else the example. */
export function opener(view, editor, example, isWhole) {
  let hasLoaded = false;
  return (text) => {
    if (!text && hasLoaded) return putInLink(view, editor.design());
    hasLoaded = true;
    try {
      const design = text ? JSON.parse(text) : (recall(view) ?? example);
      if (isWhole(design)) return editor.load(design);
    } catch {
      // It gets the same notice as a design of the wrong shape.
    }
    editor.load(example, "The link was cut short or damaged, so this is the example.");
  };
}
