// The game editor. The form holds the game, beside what came with it: its evidence or its ranges.
import { addCurlButton } from "../shared/curl.js";
import { element, failure, paragraph } from "../shared/dom.js";
import { field, fieldGrid, markErrors, typed } from "../shared/fields.js";
import { PRESETS } from "../shared/presets.js";

const GAME_FIELDS = {
  m: ["Dollars per user (m)"],
  agents: ["Number of users (N)"],
  free_service: ["Share served for free (s)", { placeholder: "0" }],
};
const MAIN_FIELDS = {
  name: ["Name", { kind: "text" }],
  fraction: ["Share of users (f)"],
  alpha: ["Cost of serving (α)"],
  gamma: ["Value of a service (γ)"],
  delta: [
    "Patience, below 1 (δ)",
    { title: "0.99 looks about 100 requests ahead, and 0.9 about 10" },
  ],
};
const MORE_FIELDS = {
  beta: ["Chance of being able to serve (β)", { placeholder: "1" }],
  rho: ["Relative rate of requests (ρ)", { placeholder: "1" }],
  chi: ["Relative chance of being picked (χ)", { placeholder: "1" }],
  fixed_threshold: ["Built-in threshold, in dollars (k)", { placeholder: "chosen freely" }],
  sybils: ["Fake identities each", { placeholder: "0" }],
  coalition_size: ["Users per wallet (c)", { placeholder: "1" }],
  hoarder: ["Always works (hoarder)", { kind: "flag" }],
};
const NEW_TYPE = { alpha: 0.1, gamma: 1, delta: 0.95, fraction: 0.1 };
const SLIDER_STEPS = 200;

export function editorPanel(section, onChange) {
  const form = section.querySelector("form");
  const presets = section.querySelector("#preset");
  const slider = element("input", {
    type: "range",
    className: "wide",
    min: 0.05,
    max: 10,
    step: 0.05,
  });
  const notice = failure("");
  const otherErrors = failure("");
  const attached = element("div", { className: "attached" });
  let typeCount = 0;
  let evidence, uncertainty;

  const fieldsOf = (fields, prefix, values) =>
    Object.entries(fields).map(([name, [label, options]]) =>
      field(`${prefix}/${name}`, label, { ...options, value: values[name] }),
    );
  const valuesOf = (fields, prefix) =>
    Object.fromEntries(
      Object.keys(fields).map((name) => [name, typed(form.elements[`${prefix}/${name}`])]),
    );

  function game() {
    const types = Array.from({ length: typeCount }, (_, t) =>
      valuesOf({ ...MAIN_FIELDS, ...MORE_FIELDS }, `/types/${t}`),
    );
    return { ...valuesOf(GAME_FIELDS, ""), types, evidence };
  }

  const design = () => ({ ...game(), uncertainty });
  const adviceRequest = () => ({ game: game(), uncertainty, errors: "shared" });

  function attach(given) {
    ({ evidence, uncertainty } = given);
    const note = (text, label, kept) => {
      const onclick = () => load({ ...game(), ...kept });
      return [paragraph(text), element("button", { type: "button", onclick }, label)];
    };
    const ranges = Object.entries(uncertainty ?? {}).map(
      ([name, ends]) => `${name.replace(/^types\./, "")} ${[ends].flat().join(" to ")}`,
    );
    const notes = [
      evidence &&
        note(
          "This game was fitted to balances, and the advice keeps to what they show.",
          "Treat it as my own guess",
          { evidence: undefined, uncertainty },
        ),
      uncertainty && note(`The advice allows for: ${ranges.join(", ")}.`, "Use ±20% instead"),
    ];
    attached.replaceChildren(...notes.filter(Boolean).flat());
  }

  function typeBox(type, t) {
    const more = fieldGrid(fieldsOf(MORE_FIELDS, `/types/${t}`, type));
    const open = [...more.querySelectorAll("input")].some(
      (input) => typed(input) !== undefined && input.value !== input.placeholder,
    );
    const remove = { type: "button", disabled: typeCount === 1, onclick: () => removeType(t) };
    return element(
      "fieldset",
      {},
      element("legend", {}, `Type ${t + 1}`),
      fieldGrid(fieldsOf(MAIN_FIELDS, `/types/${t}`, type)),
      element("details", { open }, element("summary", {}, "More about this type"), more),
      element("button", remove, `Remove type ${t + 1}`),
    );
  }

  function load(loaded, message = "") {
    typeCount = loaded.types.length;
    const agents = loaded.agents ?? (loaded.n && loaded.n * (loaded.h ?? 1));
    const [money, ...others] = fieldsOf(GAME_FIELDS, "", { ...loaded, agents });
    money.classList.add("wide");
    notice.textContent = message;
    attach(loaded);
    form.replaceChildren(
      notice,
      attached,
      fieldGrid(money, slider, others),
      ...loaded.types.map(typeBox),
      otherErrors,
      element("button", { type: "button", id: "add-type", onclick: addType }, "Add a type"),
    );
    slider.value = loaded.m;
    presets.value = Object.keys(PRESETS).find((name) => PRESETS[name] === loaded) ?? "";
    onChange();
  }

  /** The types with their shares rescaled to sum to `total`. */
  function rescaled(types, total) {
    const shareOf = (type) => (type.fraction > 0 ? type.fraction : 1);
    const sum = types.reduce((soFar, type) => soFar + shareOf(type), 0);
    return types.map((type) => ({
      ...type,
      fraction: +((total * shareOf(type)) / sum).toPrecision(6),
    }));
  }

  function addType() {
    load({ ...game(), types: [...rescaled(game().types, 1 - NEW_TYPE.fraction), NEW_TYPE] });
    form.elements[`/types/${typeCount - 1}/name`].focus();
  }

  function removeType(t) {
    load({ ...game(), types: rescaled(game().types.toSpliced(t, 1), 1) });
    form.querySelector("#add-type").focus();
  }

  function showErrors(errors) {
    const inGame = errors.map(({ pointer, detail }) => ({
      // A wrong sum of shares belongs to no one type, so it is shown at the last.
      pointer: pointer
        .replace("/games/0", "")
        .replace(/^\/types$/, `/types/${typeCount - 1}/fraction`),
      detail,
    }));
    otherErrors.textContent = markErrors(form, inGame).join(" ");
  }

  function setSliderEnd(end) {
    const step = 10 ** Math.floor(Math.log10(end / SLIDER_STEPS));
    Object.assign(slider, { min: step, step, max: Math.ceil(end / step) * step });
    slider.value = game().m;
  }

  slider.ariaLabel = "Dollars per user, as a slider";
  form.oninput = ({ target }) => {
    if (target === slider) form.elements["/m"].value = slider.value;
    else slider.value = form.elements["/m"].value;
    // Ranges belong to the types that they name.
    if (target.name.endsWith("/name")) attach({ evidence });
    presets.value = notice.textContent = "";
    onChange();
  };
  form.onsubmit = (event) => event.preventDefault();
  presets.append(
    element("option", { value: "", hidden: true }, "Your own"),
    ...Object.keys(PRESETS).map((name) => element("option", {}, name)),
  );
  presets.onchange = () => load(PRESETS[presets.value]);
  addCurlButton(section, () => ({ path: "v1/equilibrium", body: { game: game() } }));
  return { game, design, adviceRequest, load, showErrors, setSliderEnd };
}
