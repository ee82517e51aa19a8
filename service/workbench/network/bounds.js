// How far each ticked lever may move. An empty end is the service's usual one.
import { folded, hint } from "../shared/dom.js";
import { field, fieldGrid, group, typed } from "../shared/fields.js";
import { LEVERS } from "../templates.js";
import { inCredits } from "./amounts.js";
import { POLICY } from "./fields.js";

const BOUNDS_TITLE = "How far they may move";
const ENDS = ["Lowest", "Highest"];
const inputsOf = (form, name) => ENDS.map((_, end) => form.elements[`/bounds/${name}/${end}`]);

export function boundsEditor(bounds, render) {
  const groups = Object.keys(LEVERS).map((name) => {
    const { label, kind, reads } = POLICY[name];
    const ends = ENDS.map((title, end) =>
      field(`/bounds/${name}/${end}`, title, {
        kind,
        reads: { measure: reads?.measure },
        placeholder: "the usual",
        value: bounds?.[name]?.[end] ?? undefined,
      }),
    );
    return group(
      render(label.replace(/^Your own (.)/, (_, c) => c.toUpperCase())),
      fieldGrid(ends),
    );
  });
  const help = hint("Give what you could really apply. The answer lists the usual bounds.");
  return Object.assign(folded(BOUNDS_TITLE, help, groups), { open: Boolean(bounds) });
}

export function showBounds(form, levers) {
  for (const name of Object.keys(LEVERS))
    inputsOf(form, name)[0].closest("fieldset").hidden = !levers.includes(name);
}

/** In the user's unit or, given its `step`, in credits. */
export function boundsIn(form, levers, step) {
  const converted = (name, value) => (step ? inCredits({ [name]: value }, step)[name] : value);
  const given = levers
    .map((name) => [name, inputsOf(form, name).map((end) => converted(name, typed(end)) ?? null)])
    .filter(([, ends]) => ends.some((end) => end !== null));
  return given.length ? Object.fromEntries(given) : undefined;
}
