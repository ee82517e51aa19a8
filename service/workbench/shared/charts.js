// Plotly, with one look for every chart.

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
// A colour that begins with "--" is the theme's.
const PALETTE = ["--blue", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
export const [BLUE, ORANGE, GREEN, PINK, , RED] = PALETTE;
export const [INK, FAINT, PAPER] = ["--ink", "--faint", "--paper"];
export const colourOf = (index) => PALETTE[index % PALETTE.length];
export const SHARES = { tickformat: "~%", hoverformat: ".1%" };

const MOST_BARS = 120;
const MOST_POINTS = 2000;

// Plotly reads some HTML in a name, so every name is escaped on its way in.
const asText = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

export const axis = (text, more = {}) => ({
  title: { text: asText(text), standoff: 8, font: { size: 13 } },
  automargin: true,
  ticklabelstandoff: 4,
  fixedrange: true,
  rangemode: "tozero",
  gridcolor: "--grid",
  zerolinecolor: "--edge",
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

export const point = (name, x, y, symbol, color) => ({
  name,
  x: [x],
  y: [y],
  mode: "markers",
  cliponaxis: false,
  marker: { symbol, color, size: 14, line: { color: PAPER, width: 1 } },
});

export const upright = (name, x, top, color, dash = "dot") =>
  line(name, [x, x], [0, top], { color, dash }, { hoverinfo: "x+name" });

function themed(value, key, theme) {
  if (/color$/.test(key) && value.startsWith("--")) return theme.getPropertyValue(value).trim();
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, themed(v, k, theme)]));
}

// A chart follows its box, which has no size while its view is hidden, and the colour scheme.
const sizes = new ResizeObserver((changes) => {
  for (const { target } of changes)
    if (target.offsetWidth !== target.layout?.width) target.redraw();
});
matchMedia("(prefers-color-scheme: dark)").onchange = () => {
  for (const chart of document.querySelectorAll(".chart")) chart.redraw?.();
};

export function draw(chart, description, traces, layout) {
  chart.hidden = false;
  chart.role = "img";
  chart.ariaLabel = description;
  const common = {
    margin: { l: 10, r: 10, t: 10, b: 10 },
    font: { family: "system-ui, sans-serif", size: 13, color: INK },
    paper_bgcolor: PAPER,
    plot_bgcolor: PAPER,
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
  const named = traces.filter(Boolean).map((trace) => ({ ...trace, name: asText(trace.name) }));
  chart.redraw = () => {
    const theme = getComputedStyle(chart);
    const [look, ...data] = [{ ...common, ...layout }, ...named].map((each) =>
      themed(each, "", theme),
    );
    const size = { width: chart.offsetWidth, height: chart.offsetHeight };
    if (size.width) Plotly.react(chart, data, { ...look, ...size }, { displayModeBar: false });
  };
  sizes.observe(chart);
  chart.redraw();
}

/** Shares by wealth: `rows` stacked by name, in bins of `width`, under any `outline`. */
export function drawWealth(chart, description, names, rows, options = {}) {
  const { outline, width = 1, title = "Wealth (dollars)" } = options;
  const levels = Math.max(outline?.shares.length ?? 0, ...rows.map((row) => row.length));
  const stride = Math.ceil(levels / MOST_POINTS);
  const bins = Array.from({ length: Math.ceil(levels / stride) }, (_, index) => index * stride);
  const x = bins.map((bin) => bin * width);
  const at = (row) => bins.map((bin) => row[bin] ?? 0);
  const traces = rows.map((row, t) =>
    levels <= MOST_BARS
      ? {
          name: names[t],
          x,
          y: at(row),
          type: "bar",
          marker: { color: colourOf(t), line: { width: 0 } },
        }
      : line(names[t], x, at(row), { color: colourOf(t), width: 1 }, { stackgroup: "all" }),
  );
  if (outline) traces.push(line(outline.name, x, at(outline.shares), { color: INK, shape: "hvh" }));
  draw(chart, description, traces, {
    barmode: "stack",
    xaxis: axis(title),
    yaxis: axis("Share of all users", { ...SHARES, hoverformat: ".2%" }),
  });
}
