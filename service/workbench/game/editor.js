// The game editor. The form holds the game and its ranges, beside any evidence that came with it.
import { addCurlButton } from "../shared/curl.js";
import { button, element, failure, fill, folded, paragraph, partsOf } from "../shared/dom.js";
import {
  fieldGrid,
  fieldsOf,
  group,
  markErrors,
  rescaled,
  typed,
  valuesOf,
} from "../shared/fields.js";
import { keepForBack } from "../shared/link.js";
import { presetMenu } from "../shared/presets.js";
import { rangesEditor, withoutType } from "../shared/ranges.js";
import { ADVICE, GAME, MORE_OF_A_TYPE, TYPE } from "./fields.js";
import { PRESETS } from "./presets.js";
import { inWords } from "./words.js";

const NEW_TYPE = { alpha: 0.1, gamma: 1, delta: 0.95, fraction: 0.1 };
const SLIDER_STEPS = 200;
const { fraction, alpha, gamma, delta, beta, rho, chi } = { ...TYPE, ...MORE_OF_A_TYPE };

export function editorPanel(section, onChange, onReplace) {
  const [form, menu] = partsOf(section, "form", "#preset");
  const slider = element("input", {
    type: "range",
    className: "wide",
    min: 0.05,
    max: 10,
    step: 0.05,
  });
  const [notice, otherErrors] = [failure(""), failure("")];
  const showPreset = presetMenu(menu, PRESETS, replace);
  let typeCount = 0;
  let evidence;

  function game() {
    const types = Array.from({ length: typeCount }, (_, t) =>
      valuesOf(form, { ...TYPE, ...MORE_OF_A_TYPE }, `/game/types/${t}`),
    );
    return { ...valuesOf(form, GAME, "/game"), types, evidence };
  }

  const ranges = rangesEditor({
    ofAType: { alpha, delta, gamma, fraction, beta, rho, chi },
    ofTheWhole: { free_service: GAME.free_service },
    current: () => ({ types: game().types, values: game() }),
    byDefault: "All costs may be off by up to 20%, and so may how far ahead users look.",
    render: (text) => text,
    onChange,
  });
  const doubts = () => ({ uncertainty: ranges.value(), ...valuesOf(form, ADVICE, "") });
  const design = () => ({ ...game(), ...doubts() });
  const adviceRequest = () => ({ game: game(), ...doubts(), errors: "shared" });

  function typeBox(type, t) {
    const more = folded(
      "More about this type",
      fieldGrid(fieldsOf(MORE_OF_A_TYPE, `/game/types/${t}`, type)),
    );
    more.open = [...more.querySelectorAll("input")].some(
      (input) => typed(input) !== undefined && input.value !== input.placeholder,
    );
    const remove = button(`Remove type ${t + 1}`, () => removeType(t), {
      disabled: typeCount === 1,
    });
    return group(
      `Type ${t + 1}`,
      fieldGrid(fieldsOf(TYPE, `/game/types/${t}`, type)),
      more,
      remove,
    );
  }

  const aboutTheEvidence = () =>
    element(
      "div",
      { className: "attached" },
      paragraph("This game was fitted to balances, and the advice keeps to what they show."),
      button("Treat it as my own guess", () => load({ ...design(), evidence: undefined })),
    );

  function load(loaded, message = "") {
    ({ evidence } = loaded);
    typeCount = loaded.types.length;
    const agents = loaded.agents ?? (loaded.n && loaded.n * (loaded.h ?? 1));
    const [money, ...others] = fieldsOf(GAME, "/game", { ...loaded, agents });
    notice.textContent = message;
    fill(
      form,
      notice,
      evidence && aboutTheEvidence(),
      fieldGrid(money, slider, others),
      loaded.types.map(typeBox),
      otherErrors,
      button("Add a type", addType, { id: "add-type" }),
      group("How sure are you?", fieldGrid(fieldsOf(ADVICE, "", loaded)), ranges.node),
    );
    ranges.load(loaded.uncertainty);
    slider.value = loaded.m;
    showPreset(loaded);
    onChange();
  }

  function replace(other, message) {
    onReplace();
    load(other, message);
  }

  function addType() {
    const others = rescaled(game().types, "fraction", 1 - NEW_TYPE.fraction);
    load({ ...design(), types: [...others, NEW_TYPE] });
    form.elements[`/game/types/${typeCount - 1}/name`].focus();
  }

  function removeType(t) {
    keepForBack();
    const { types, uncertainty, ...rest } = design();
    const kept = rescaled(types.toSpliced(t, 1), "fraction", 1);
    load({ ...rest, types: kept, uncertainty: withoutType(uncertainty, types, t) });
    form.querySelector("#add-type").focus();
  }

  /** Returns whether any is marked at its field. */
  function showErrors(errors) {
    const placed = errors.map(({ pointer, ...error }) => ({
      ...error,
      // A wrong sum of shares belongs to no one type, so it is shown at the last.
      pointer: ranges.placeOf(pointer).replace(/^\/game\/types$/, `$&/${typeCount - 1}/fraction`),
    }));
    const unplaced = markErrors(form, placed, inWords);
    otherErrors.textContent = unplaced.join(" ");
    return unplaced.length < errors.length;
  }

  function setSliderEnd(end) {
    const step = 10 ** Math.floor(Math.log10(end / SLIDER_STEPS));
    Object.assign(slider, { min: step, step, max: Math.ceil(end / step) * step });
    slider.value = game().m;
  }

  slider.ariaLabel = "Dollars per user, as a slider";
  form.oninput = ({ target }) => {
    if (target === slider) form.elements["/game/m"].value = slider.value;
    else slider.value = form.elements["/game/m"].value;
    ranges.relabel();
    menu.value = notice.textContent = "";
    onChange();
  };
  form.onsubmit = (event) => event.preventDefault();
  addCurlButton(section, () => ({ path: "v1/equilibrium", body: { game: game() } }));
  return { game, design, adviceRequest, replace, showErrors, setSliderEnd, ranges };
}
