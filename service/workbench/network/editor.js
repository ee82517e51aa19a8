// The network's form. A design is a network in the user's unit, with its levers, its ranges and any
// doubts from a ledger.
import { addCurlButton } from "../shared/curl.js";
import {
  actions,
  button,
  element,
  failure,
  figure,
  fill,
  folded,
  hint,
  partsOf,
} from "../shared/dom.js";
import {
  fieldGrid,
  fieldsOf,
  group,
  markErrors,
  rescaled,
  showReadings,
  valuesOf,
} from "../shared/fields.js";
import { keepForBack } from "../shared/link.js";
import { presetMenu } from "../shared/presets.js";
import { namesOf, parse, rangesEditor, withoutType } from "../shared/ranges.js";
import { boundsInUnits, inCredits, inOneUnit } from "./amounts.js";
import { boundsEditor, boundsIn, showBounds } from "./bounds.js";
import {
  MORE_OF_A_TYPE,
  POLICY,
  PRICE,
  RANGES,
  STEP,
  TYPE,
  UNITS,
  WHOLE,
  providersAt,
} from "./fields.js";
import { isInUse, leverTicks, tickedIn, usualLevers } from "./levers.js";
import { measureIn } from "./measures.js";
import { PRESETS } from "./presets.js";
import { showUnits, unitsOf, withSlots, wordsOf } from "./units.js";
import { networkWords } from "./words.js";

const NEW_SHARE = 0.1;
const AMOUNTS_OF_A_TYPE = ["fixed_threshold", "credit_limit"];
const SHARE_OF = { types: "fraction", prices: "share" };
const only = (specs, isKept) =>
  Object.fromEntries(Object.entries(specs).filter(([name, spec]) => isKept(name, spec)));
const GUESSES = only(
  { ...TYPE, ...MORE_OF_A_TYPE },
  (name, { kind }) => !["text", "flag"].includes(kind) && !AMOUNTS_OF_A_TYPE.includes(name),
);

// The API's stay of null is a tick on the page.
const withTick = (type) => ({ ...type, stays: type.stay === null && !type.farms });
const withoutTick = ({ stays, ...type }) => (stays ? { ...type, stay: null } : type);

const fold = (...parts) => Object.assign(folded(...parts), { className: "part" });

function summaryOf(type, name, units) {
  const known = (value, text) => typeof value === "number" && text(value);
  const facts = [
    known(type.fraction, (share) => `${figure(100 * share)}% of users`),
    type.farms
      ? "farm the grant"
      : type.stay === null
        ? "nobody leaves"
        : known(type.stay, (stay) => `stay ${figure(stay)} ${units.periods}`),
  ];
  return [element("strong", {}, name), `: ${facts.filter(Boolean).join(", ")}`];
}

/** `year` gives and loads what the first year's form holds, which is part of a design too. */
export function editorPanel(section, year, onChange, onReplace) {
  const [form, menu] = partsOf(section, "form", "select");
  const notice = failure("");
  const showPreset = presetMenu(menu, PRESETS, replace);
  const fields = (specs, prefix, values) => fieldsOf(specs, prefix, values ?? {}, withSlots);
  const counts = { types: 0, prices: 0 };
  let measured;
  measureIn(() => wordsOf(valuesOf(form, UNITS, "")));

  function network() {
    const listed = (list, specsAt) =>
      Array.from({ length: counts[list] }, (_, n) =>
        valuesOf(form, specsAt(n), `/network/${list}/${n}`),
      );
    return {
      ...valuesOf(form, WHOLE, "/network"),
      prices: listed("prices", (p) => ({ ...PRICE, ...providersAt(p) })),
      types: listed("types", () => ({ ...TYPE, ...MORE_OF_A_TYPE })).map(withoutTick),
      policy: valuesOf(form, POLICY, "/network/policy"),
    };
  }

  const inOwnWords = () => ({ ...valuesOf(form, { ...UNITS, ...STEP }, ""), network: network() });
  const units = () => unitsOf(inOwnWords());
  const ranges = rangesEditor({
    ofAType: GUESSES,
    ofTheWhole: { growth: WHOLE.growth, providers: WHOLE.providers },
    current: () => ({ types: network().types, values: network() }),
    byDefault:
      "The advice holds even if every cost, stay and rate of requests is 20% off, each the worst way, and if users differ as much as people do.",
    resetLabel: "Use the usual ranges instead",
    render: (text) => units().say(text),
    onChange,
  });
  const inWords = networkWords(units);
  const search = (step) => ({
    levers: tickedIn(form),
    bounds: boundsIn(form, tickedIn(form), step),
    uncertainty: ranges.value(),
  });
  const request = () => ({ network: inCredits(network(), units().step), ...search(units().step) });
  const design = () => ({
    ...inOwnWords(),
    ...search(),
    year: year.value(),
    measured,
  });

  function priceRow(price, p) {
    const remove = button("Remove", () => removeFrom("prices", p), {
      disabled: counts.prices === 1,
    });
    const row = { className: "row", role: "group", ariaLabel: `Price ${p + 1}` };
    return element("div", row, fields(PRICE, `/network/prices/${p}`, price), remove);
  }

  function typeBox(type, t) {
    const prefix = `/network/types/${t}`;
    const more = folded("More about this type", fieldGrid(fields(MORE_OF_A_TYPE, prefix, type)));
    more.open = Object.keys(MORE_OF_A_TYPE).some(
      (name) => ![undefined, null, false].includes(type[name]),
    );
    const remove = button("Remove this type", () => removeFrom("types", t), {
      disabled: counts.types === 1,
    });
    const box = folded("", fieldGrid(fields(TYPE, prefix, withTick(type))), more, remove);
    return Object.assign(box, { className: "box" });
  }

  /** The rules that are neither in use nor ticked are folded away. */
  function policyGroup(policy, levers) {
    const matters = (rule) => [...usualLevers(), ...levers].includes(rule) || isInUse(rule, policy);
    const grid = (specs) => fieldGrid(fields(specs, "/network/policy", policy));
    const others = only(POLICY, (rule) => !matters(rule));
    const names = Object.values(others).map(({ label }) => label.replace(/ \(.*/, ""));
    return group(
      "Today's policy, if you have one",
      hint("Give your own grant or credit limit to see how it fares."),
      grid(only(POLICY, matters)),
      names.length > 0 && folded(`More rules: ${names.join(", ").toLowerCase()}`, grid(others)),
    );
  }

  function load(given, message = "") {
    const loaded = inOneUnit(given);
    const { types, prices = [{ credits: 1 }], policy } = loaded.network;
    const { levers = usualLevers(policy) } = loaded;
    ({ measured } = loaded);
    Object.assign(counts, { types: types.length, prices: prices.length });
    notice.textContent = message;
    const newPrice = () => ({
      credits: 2 * Math.max(1, ...network().prices.map((each) => Number(each.credits) || 1)),
    });
    const newType = () => ({ ...network().types.find((each) => !each.farms), name: undefined });
    fill(
      form,
      notice,
      fieldGrid(fields(UNITS, "", loaded)),
      policyGroup(policy, levers),
      leverTicks(levers),
      boundsEditor(loaded.bounds, withSlots),
      group(
        "Who uses it",
        hint(
          "Open a type of user to describe it. Free riders and farmers are under “More about this type”.",
        ),
        types.map(typeBox),
        button("Add a type", () => addTo("types", newType()), { name: "types" }),
      ),
      group(
        "What requests cost",
        hint("A few typical sizes are enough. Fractions will do, such as 0.3 or 1/2."),
        prices.map(priceRow),
        actions(button("Add a price", () => addTo("prices", newPrice()), { name: "prices" })),
      ),
      fold(
        "The whole network: size, seeders, growth, farming",
        fieldGrid(
          fields(WHOLE, "/network", loaded.network),
          prices.map((price, p) => fields(providersAt(p), `/network/prices/${p}`, price)),
          fields(STEP, "", loaded),
        ),
      ),
      Object.assign(fold(RANGES, ranges.node), { open: Boolean(loaded.uncertainty) }),
      hint("The page's address holds all this. Copy it to share the design."),
    );
    ranges.load(loaded.uncertainty);
    year.load(loaded.year ?? {});
    markAssumed(namesOf(types));
    showPreset(given);
    relabel();
    onChange();
  }

  function replace(other, message) {
    onReplace();
    load(other, message);
  }

  function markAssumed(names) {
    for (const key of measured?.assumed ?? []) {
      const { name, place } = parse(key, names);
      const input =
        form.elements[`/network/${place >= 0 ? `types/${place}/` : ""}${name.replace(".", "/")}`];
      input?.parentElement.classList.add("assumed");
    }
  }

  function relabel() {
    const { types } = network();
    for (const [t, summary] of form.querySelectorAll(".box > summary").entries())
      fill(summary, summaryOf(types[t], namesOf(types)[t], units()));
    for (const [t, { stay }] of types.entries())
      form.elements[`/network/types/${t}/stay`].disabled = stay === null;
    showBounds(form, tickedIn(form));
    showUnits(units());
    showReadings(section.closest(".view"));
    ranges.relabel();
  }

  function addTo(list, item) {
    const [now, share] = [design(), SHARE_OF[list]];
    now.network[list] = [
      ...rescaled(now.network[list], share, 1 - NEW_SHARE),
      { ...item, [share]: NEW_SHARE },
    ];
    load(now);
    const first = form.querySelector(`[name^="/network/${list}/${counts[list] - 1}/"]`);
    first.closest(".box")?.setAttribute("open", "");
    first.focus();
  }

  function removeFrom(list, place) {
    keepForBack();
    const now = design();
    if (list === "types") now.uncertainty = withoutType(now.uncertainty, now.network.types, place);
    now.network[list] = rescaled(now.network[list].toSpliced(place, 1), SHARE_OF[list], 1);
    load(now);
    form.elements[list].focus();
  }

  /** The service never sees the step, so it cannot refuse one. */
  function checkStep() {
    const { step = 1 } = inOwnWords();
    const detail = units().say("Write a number of {credits} above 0, or leave this empty.");
    const errors = [{ pointer: "/step", detail }];
    if (!(step > 0)) throw Object.assign(new Error(), { errors });
  }

  /** Returns the messages, each with the title of its field if it has one. */
  function showErrors(errors) {
    const placed = boundsInUnits(errors, units().step).map(({ pointer, ...error }) => ({
      ...error,
      // A wrong sum of shares belongs to no one item, so it is shown at the last.
      pointer: ranges
        .placeOf(pointer)
        .replace(/^\/bounds\/\w+$/, "$&/1")
        .replace(
          /^\/network\/(types|prices)$/,
          (whole, list) => `${whole}/${counts[list] - 1}/${SHARE_OF[list]}`,
        ),
    }));
    const unplaced = markErrors(form, placed, inWords);
    const marked = [...form.querySelectorAll("[aria-invalid=true]")].map((input) => {
      const owner =
        input.closest(".box")?.querySelector("strong").textContent ??
        input.closest(".row")?.ariaLabel;
      const message = input.nextElementSibling.textContent;
      const { code } = placed.find(({ pointer }) => pointer === input.name);
      if (code === "shares_do_not_sum") return message;
      return `${owner ? `${owner}, ` : ""}${input.labels[0].textContent}: ${message}`;
    });
    return [...marked, ...unplaced];
  }

  form.oninput = () => {
    menu.value = notice.textContent = "";
    relabel();
    onChange();
  };
  form.onsubmit = (event) => event.preventDefault();
  addCurlButton(section, () => ({ path: "v1/networks/advice", body: request() }));
  return { design, request, units, inWords, load, replace, checkStep, showErrors, ranges };
}
