// The menu of designs to start from.
import { element } from "./dom.js";
import { keepForBack } from "./link.js";

/** Returns a function that shows which of them a design is, if any. */
export function presetMenu(menu, presets, load) {
  menu.append(
    element("option", { value: "", hidden: true }, "Your own"),
    ...Object.keys(presets).map((name) => element("option", {}, name)),
  );
  menu.onchange = () => {
    keepForBack();
    load(presets[menu.value]);
  };
  return (design) => (menu.value = Object.keys(presets).find((n) => presets[n] === design) ?? "");
}
