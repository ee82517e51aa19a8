// The wealth distribution d*, by type.
import { drawWealth } from "../shared/charts.js";
import { addCurlButton } from "../shared/curl.js";

export function wealthPanel(section, editor) {
  const chart = section.querySelector(".chart");
  addCurlButton(section, () => ({ path: "v1/equilibrium", body: { game: editor.game() } }));
  return {
    show(state) {
      chart.hidden = true;
      if (state.d_star)
        drawWealth(chart, "The share of users at each wealth, by type", state.types, state.d_star);
      const reason =
        state.status === "crashed"
          ? "In a crash, money stays wherever it was."
          : "Wealth spreads too widely to draw.";
      section.querySelector(".output").textContent = state.d_star ? "" : reason;
    },
  };
}
