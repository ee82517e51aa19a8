// Plotly, with one look for every chart.

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
const PALETTE = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
export const [BLUE, ORANGE, GREEN, , , RED] = PALETTE;
export const INK = "#1c2430";
export const colourOf = (index) => PALETTE[index % PALETTE.length];

const MOST_BARS = 120;
const MOST_POINTS = 2000;

// Plotly reads some HTML in a name, so every name is escaped on its way in.
const asText = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

export const axis = (text, more = {}) => ({
  title: { text, standoff: 8, font: { size: 13 } },
  automargin: true,
  fixedrange: true,
  rangemode: "tozero",
  gridcolor: "#e8ebef",
  ...more,
});

export const line = (name, x, y, style, more = {}) => ({
  name,
  x,
  y,
  mode: "lines",
  line: style,
  ...more,
});

export function draw(chart, description, traces, layout) {
  chart.hidden = false;
  chart.role = "img";
  chart.ariaLabel = description;
  const common = {
    margin: { l: 10, r: 10, t: 10, b: 10 },
    font: { family: "system-ui, sans-serif", size: 13, color: INK },
    showlegend: true,
    legend: {
      orientation: "h",
      traceorder: "normal",
      y: 1.02,
      yanchor: "bottom",
      itemclick: false,
      itemdoubleclick: false,
    },
    hoverlabel: { namelength: -1 },
  };
  const named = traces.map((trace) => ({ ...trace, name: asText(trace.name) }));
  Plotly.react(chart, named, { ...common, ...layout }, { displayModeBar: false, responsive: true });
}

/** Shares by wealth: `rows` stacked by name, and optionally one `outline` over them. */
export function drawWealth(chart, description, names, rows, outline) {
  const levels = Math.max(outline?.shares.length ?? 0, ...rows.map((row) => row.length));
  const stride = Math.ceil(levels / MOST_POINTS);
  const x = Array.from({ length: Math.ceil(levels / stride) }, (_, index) => index * stride);
  const at = (row) => x.map((wealth) => row[wealth] ?? 0);
  const traces = rows.map((row, t) =>
    levels <= MOST_BARS
      ? { name: names[t], x, y: at(row), type: "bar", marker: { color: colourOf(t) } }
      : line(names[t], x, at(row), { color: colourOf(t), width: 1 }, { stackgroup: "all" }),
  );
  if (outline) traces.push(line(outline.name, x, at(outline.shares), { color: INK, shape: "hvh" }));
  draw(chart, description, traces, {
    barmode: "stack",
    xaxis: axis("Wealth (dollars)"),
    yaxis: axis("Share of all users", { tickformat: "~%", hoverformat: ".2%" }),
  });
}
