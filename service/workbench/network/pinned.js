// A design that is kept in this tab, and set beside the current one.
import { actions, button, figure, fill, hint, percent, table } from "../shared/dom.js";
import { keepForBack } from "../shared/link.js";
import { namesOf } from "../shared/ranges.js";
import { LEVERS } from "../templates.js";
import { MORE_OF_A_TYPE, POLICY, TYPE, WHOLE } from "./fields.js";
import { LEVERS_TITLE, isInUse, ruleText } from "./levers.js";
import { unitsOf } from "./units.js";

const PINNED = "scriplab pinned";
const FORMAT = 2;

const leverOf = ({ curve }) => (curve.credit_limit ? "credit_limit" : "grant");

function resultsOf({ design, advice, shipped, state }) {
  const units = unitsOf(design);
  const ifAny = (value) => (typeof value === "number" ? units.amount(value) : "none");
  const rules = Object.keys(LEVERS).filter((rule) => isInUse(rule, shipped?.policy));
  return {
    ...Object.fromEntries(
      rules.map((rule) => [LEVERS[rule].title, ruleText(rule, shipped.policy, units)]),
    ),
    "Requests served": state && percent(state.service_rate),
    "Served, weighed by price": state && percent(state.volume_rate),
    Welfare: state && `${units.roughly(state.welfare)} per ${units.period}`,
    "Safe up to": ifAny(advice.safe_limit ?? advice.safe_grant),
    "Crashes above": ifAny(advice.crash_limit ?? advice.crash_grant),
  };
}

/** Every input as text, by its title. */
function inputsOf({ design }, { say }) {
  const { types, prices, policy } = design.network;
  const textOf = (value, kind) =>
    kind === "flag" ? "yes" : figure(kind === "percent" ? 100 * value : value);
  const entries = (specs, values, owner = "") =>
    Object.entries(specs)
      .filter(([name, { kind }]) => kind !== "text" && (values[name] ?? false) !== false)
      .map(([name, { label, kind }]) => [owner + say(label), textOf(values[name], kind)]);
  const ofTypes = namesOf(types).flatMap((name, t) =>
    entries({ ...TYPE, ...MORE_OF_A_TYPE }, types[t], `${name}: `),
  );
  const priced = prices.map(
    ({ credits, share = 1, providers }) =>
      `${figure(credits)} (${figure(100 * share)}%${providers ? `, ${figure(providers)} could serve` : ""})`,
  );
  const whole = [...entries(WHOLE, design.network), ...entries(POLICY, policy)];
  const levers = [LEVERS_TITLE, design.levers.map((name) => LEVERS[name].label).join(", ")];
  return Object.fromEntries([...whole, levers, ["Prices", priced.join(", ")], ...ofTypes]);
}

export function pinnedPanel(section, editor, onChange) {
  const stored = JSON.parse(sessionStorage.getItem(PINNED));
  let pinned = stored?.format === FORMAT ? stored : null;

  function pin(found) {
    pinned = found;
    if (found) sessionStorage.setItem(PINNED, JSON.stringify({ ...found, format: FORMAT }));
    else sessionStorage.removeItem(PINNED);
    onChange();
    if (found) section.scrollIntoView({ block: "nearest" });
  }

  function show(current) {
    section.hidden = !pinned;
    if (!pinned) return;
    const rowsOf = (before, now) =>
      Object.keys({ ...before, ...now }).map((title) => [
        title,
        before[title] ?? "–",
        now[title] ?? "–",
      ]);
    const [before, now] = [pinned, current].map((each) => inputsOf(each, editor.units()));
    const changed = rowsOf(before, now).filter(([, one, other]) => one !== other);
    const [rangesBefore, rangesNow] = [pinned, current].map(({ design }) =>
      JSON.stringify(design.uncertainty),
    );
    if (JSON.stringify(pinned.design.bounds) !== JSON.stringify(current.design.bounds))
      changed.push(["Bounds", "as pinned", "edited since"]);
    if (rangesBefore !== rangesNow)
      changed.push([
        "Ranges",
        rangesBefore ? "edited" : "usual",
        rangesNow ? "edited since" : "usual",
      ]);
    fill(
      section.querySelector(".output"),
      table(
        "The two designs",
        ["Result", "Pinned", "Current"],
        rowsOf(resultsOf(pinned), resultsOf(current)),
      ),
      changed.length
        ? table("What differs", ["What differs", "Pinned", "Current"], changed)
        : hint("Now change something in your network."),
      actions(
        button("Go back to the pinned design", () => {
          keepForBack();
          editor.load(pinned.design);
        }),
        button("Unpin", () => pin(null)),
      ),
    );
  }

  /** Its curve shares a chart only with one of the same lever, in the same units. */
  function withItsCurve(sections, { advice }) {
    const [own, { credits, period }] = [pinned && unitsOf(pinned.design), editor.units()];
    if (own?.credits !== credits || own.period !== period) return sections;
    const lever = leverOf(advice);
    if (leverOf(pinned.advice) !== lever) return sections;
    const [x, y] = [lever, "welfare"].map((column) => pinned.advice.curve[column].map(own.size));
    const curve = { name: "Pinned", x, y, shape: "dashes", colour: "grey" };
    const withIt = (chart) => ({ ...chart, series: [...chart.series, curve] });
    return sections.map((each) => ({ ...each, charts: each.charts.map(withIt) }));
  }

  return { pin, show, withItsCurve };
}
