// How far off each guess may be. Until they are edited, the ranges are the service's default.
import { actions, button, element, fill, hint, isolated } from "./dom.js";
import { field, typed } from "./fields.js";
import { quote } from "./notices.js";

const SPREAD = [0.8, 1.2];

/** The type's place and the field of a name like `types.cheap.alpha`. A whole has no place. */
export function parse(parameter, names) {
  const [, type, name = parameter] = /^types\.(.*)\.(\w+)$/s.exec(parameter) ?? [];
  if (type === undefined || type === "*") return { name, isOfAll: type === "*" };
  return { name, place: names.includes(type) ? names.indexOf(type) : Number(type) };
}

export const namesOf = (types) => types.map((type, t) => String(type.name ?? `type_${t}`));

/** Ranges as they are once the type at `gone` is removed. A type without a name is renumbered. */
export function withoutType(ranges, types, gone) {
  const [before, after] = [types, types.toSpliced(gone, 1)].map(namesOf);
  const kept = Object.entries(ranges ?? {}).flatMap(([key, ends]) => {
    const { name, place } = parse(key, before);
    if (place === gone) return [];
    return [[place > gone ? `types.${after[place - 1]}.${name}` : key, ends]];
  });
  return ranges && Object.fromEntries(kept);
}

/**
 * `ofAType` and `ofTheWhole` are the specs of the fields that can have a range, and `current` gives
 * the `types` and the whole's `values`. A row follows its type through a change of name.
 */
export function rangesEditor({
  ofAType,
  ofTheWhole,
  current,
  byDefault,
  resetLabel = "Use ±20% instead",
  render,
  onChange,
}) {
  const node = element("div");
  let rows = null; // Each has a parameter, and two ends.
  let assumed; // by the answer to the form as it stands
  let isWanted = false;

  const names = () => namesOf(current().types);
  const specOf = ({ name, place, isOfAll }) => (place >= 0 || isOfAll ? ofAType : ofTheWhole)[name];
  const ownerOf = ({ place, isOfAll }) => (isOfAll ? "*" : names()[place]);
  const keyOf = (each) => (ownerOf(each) ? `types.${ownerOf(each)}.${each.name}` : each.name);

  function titleOf(parameter) {
    const title = render(specOf(parameter)?.label ?? parameter.name);
    const owner = parameter.isOfAll ? "all types" : ownerOf(parameter);
    return owner ? `${owner}: ${title}` : title;
  }

  function inASentence(parameter) {
    const title = quote(render(specOf(parameter)?.label ?? parameter.name));
    const owner = ownerOf(parameter);
    if (parameter.isOfAll) return `${title} for all types`;
    return owner ? `${title} for '${isolated(owner)}'` : title;
  }

  function value() {
    const ends = (row) => [...row.node.querySelectorAll("input")].map((end) => typed(end) ?? null);
    return rows
      ? Object.fromEntries(rows.map((row) => [keyOf(row.parameter), ends(row)]))
      : undefined;
  }

  function change(ranges, focus) {
    load(ranges);
    node.querySelector(focus).focus();
    onChange();
  }

  function rowOf(parameter, ends) {
    const { kind, reads: { measure } = {} } = specOf(parameter) ?? {};
    const inputs = ["From", "To"].map((end, e) =>
      field("", end, { kind, reads: { measure }, value: ends?.[e] }),
    );
    const remove = button("Remove", () => {
      rows = rows.filter((row) => row.parameter !== parameter);
      change(value(), "select");
    });
    const title = element("span", { className: "wide" });
    return {
      parameter,
      title,
      node: element("div", { className: "row", role: "group" }, title, inputs, remove),
    };
  }

  function offered() {
    const all = [
      ...names().flatMap((_, place) => Object.keys(ofAType).map((name) => ({ name, place }))),
      ...Object.keys(ofTheWhole).map((name) => ({ name })),
    ];
    return all.filter((each) => !rows.some((row) => keyOf(row.parameter) === keyOf(each)));
  }

  function add(parameter) {
    const { types, values } = current();
    const own = (types[parameter.place] ?? values)[parameter.name];
    const ends = SPREAD.map((factor) => (own ? Number((own * factor).toPrecision(3)) : undefined));
    change({ ...value(), [keyOf(parameter)]: ends }, ".row:nth-last-child(3) input");
  }

  const menu = element("select", { ariaLabel: "Add a range" });
  menu.onchange = () => add(offered()[menu.selectedIndex - 1]);
  menu.oninput = (event) => event.stopPropagation();

  /** Call it when anything in the form has changed. */
  function relabel() {
    assumed = undefined;
    if (!rows) return;
    for (const { parameter, title, node } of rows) {
      title.textContent = node.ariaLabel = titleOf(parameter);
      for (const [end, input] of node.querySelectorAll("input").entries())
        input.name = `/uncertainty/${keyOf(parameter).replaceAll("~", "~0").replaceAll("/", "~1")}/${end}`;
    }
    const titles = ["Add a range…", ...offered().map(titleOf)];
    fill(
      menu,
      titles.map((title) => element("option", {}, title)),
    );
  }

  function load(ranges) {
    rows = ranges && Object.entries(ranges).map(([key, ends]) => rowOf(parse(key, names()), ends));
    const reset = button(resetLabel, () => change(undefined, "button"));
    const edit = button("Edit the ranges", () => {
      [isWanted, edit.textContent] = [true, "Waiting for the answer…"];
      if (assumed) assume(assumed);
    });
    [assumed, isWanted] = [undefined, false];
    if (!rows) return fill(node, hint(byDefault), actions(edit));
    const note = hint("A guess without a range counts as exact.");
    fill(
      node,
      note,
      rows.map((row) => row.node),
      menu,
      actions(reset),
    );
    relabel();
  }

  /** The ranges that an answer rests on, which editing starts from. */
  function assume(ranges) {
    assumed = ranges;
    if (isWanted) change(ranges, "input, select");
  }

  /** A range that a changed guess has left behind would give advice with no margin. */
  function check() {
    const { types, values } = current();
    const errors = (rows ?? []).flatMap(({ parameter, node }) => {
      const inputs = [...node.querySelectorAll("input")];
      const [own, low, high] = [
        (types[parameter.place] ?? values)[parameter.name],
        ...inputs.map(typed),
      ];
      const detail = "This range leaves out your own guess. Widen it, or remove it.";
      return low <= high && (own < low || own > high)
        ? [{ pointer: inputs[+(own > high)].name, detail }]
        : [];
    });
    if (errors.length) throw Object.assign(new Error(), { errors });
  }

  return {
    node,
    assume,
    check,
    value,
    load,
    relabel,
    inASentence: (key) => inASentence(parse(key, names())),
    /** An error about a whole range stands at its high end. */
    placeOf: (pointer) => pointer.replace(/^\/uncertainty\/[^/]+$/, "$&/1"),
  };
}
