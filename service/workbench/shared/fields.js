// Labelled inputs that know their place in a request, so that the API's errors appear beside them.
import { element } from "./dom.js";

let serial = 0;

/** What was typed: nothing, a number, or text for the API to explain. */
export function typed(input) {
  if (input.type === "checkbox") return input.checked || undefined;
  const text = input.value.trim();
  if (text === "") return undefined;
  return input.inputMode === "decimal" && Number.isFinite(Number(text)) ? Number(text) : text;
}

export function field(pointer, label, { value, kind = "number", ...properties } = {}) {
  const error = element("span", { className: "error", id: `error-${serial++}` });
  const input = element("input", { name: pointer, autocomplete: "off", ...properties });
  if (kind === "flag") Object.assign(input, { type: "checkbox", checked: value === true });
  else input.value = value ?? "";
  if (kind === "number") input.inputMode = "decimal";
  input.id = `${error.id}-input`;
  input.setAttribute("aria-describedby", error.id);
  const caption = element("label", { htmlFor: input.id }, label);
  return element("div", { className: "field" }, caption, input, error);
}

export const fieldGrid = (...fields) => element("div", { className: "fields" }, ...fields);

/** Marks each error at its field, and returns the messages of those that have none. */
export function markErrors(form, errors) {
  for (const input of form.querySelectorAll("input[aria-describedby]")) {
    const error = errors.find(({ pointer }) => pointer === input.name);
    input.ariaInvalid = String(Boolean(error));
    input.nextElementSibling.textContent = error?.detail ?? "";
    if (error) input.closest("details")?.setAttribute("open", "");
  }
  return errors.filter(({ pointer }) => !form.elements[pointer]).map(({ detail }) => detail);
}
