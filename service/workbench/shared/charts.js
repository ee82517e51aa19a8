// A presentation's charts, drawn by Plotly.
import { element } from "./dom.js";

// Okabe and Ito's palette, which readers with any common colour blindness can tell apart.
// A colour that begins with "--" is the theme's.
const PALETTE = ["--blue", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442"];
const [blue, orange, green, pink, , red] = PALETTE;
const COLOURS = { blue, orange, green, pink, red, ink: "--ink", grey: "--faint" };
const [MOST_BARS, FEW_POINTS] = [120, 20];

// Plotly reads some HTML in a name, so every name is escaped on its way in.
const asText = (text) => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

const axis = (text, more) => ({
  title: { text: asText(text), standoff: 8, font: { size: 13 } },
  automargin: true,
  ticklabelstandoff: 4,
  fixedrange: true,
  rangemode: "tozero",
  gridcolor: "--grid",
  zerolinecolor: "--edge",
  ...more,
});

/** What a series of each shape adds to its trace. Marks and bands reach up to `top`. */
function styleOf({ shape, x }, color, top, hasDates) {
  const point = (symbol) => ({
    mode: "markers",
    cliponaxis: false,
    marker: {
      symbol,
      color,
      size: 13,
      line: { color: "--paper", width: symbol === "diamond" ? 1 : 2 },
    },
  });
  return {
    line: { mode: hasDates && x.length < FEW_POINTS ? "lines+markers" : "lines" },
    dashes: { line: { color, dash: "dash" } },
    steps: { line: { color, shape: "hvh" } },
    bars: x.length > MOST_BARS ? { stackgroup: "all" } : { type: "bar", marker: { color } },
    points: point("diamond"),
    rings: point("circle-open"),
    marks: {
      x: x.flatMap((at) => [at, at, at]),
      y: x.flatMap(() => [0, top, null]),
      line: { color, dash: "dot" },
      hoverinfo: "x+name",
    },
    band: { y: [top, top], fill: "tozeroy", fillcolor: `${color}38`, hoverinfo: "x+name" },
  }[shape];
}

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
  for (const chart of document.querySelectorAll(".chart")) chart.redraw();
};

function draw(box, { title, x_title, y_title, has_dates, has_shares, series }) {
  const top = 1.05 * series.flatMap(({ y }) => y).reduce((most, y) => Math.max(most, y), 0) || 1;
  const traces = series.map((each, place) => {
    const color = COLOURS[each.colour] ?? PALETTE[place % PALETTE.length];
    const plain = { name: asText(each.name), x: each.x, y: each.y, mode: "lines", line: { color } };
    return { ...plain, ...styleOf(each, color, top, has_dates) };
  });
  const layout = {
    margin: { l: 10, r: 10, t: 10, b: 10 },
    font: { family: "system-ui, sans-serif", size: 13, color: "--ink" },
    paper_bgcolor: "--paper",
    plot_bgcolor: "--paper",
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
    barmode: "stack",
    xaxis: axis(x_title, { type: has_dates ? "date" : "linear" }),
    yaxis: axis(y_title, has_shares && { tickformat: "~%", hoverformat: ".1%" }),
  };
  box.ariaLabel = title;
  box.redraw = () => {
    const theme = getComputedStyle(box);
    const [look, ...data] = [layout, ...traces].map((each) => themed(each, "", theme));
    const size = { width: box.offsetWidth, height: box.offsetHeight };
    if (size.width) Plotly.react(box, data, { ...look, ...size }, { displayModeBar: false });
  };
  sizes.observe(box);
  box.redraw();
}

/** After the panel's text. Their boxes are kept, so that a redraw is quick and moves nothing. */
export function drawCharts(panel, charts) {
  if (!panel.querySelector(".pair"))
    panel.querySelector(".output").after(element("div", { className: "pair" }));
  const pair = panel.querySelector(".pair");
  while (pair.children.length > charts.length) {
    sizes.unobserve(pair.lastChild.lastChild);
    pair.lastChild.remove();
  }
  while (pair.children.length < charts.length) {
    const box = element("div", { className: "chart", role: "img" });
    pair.append(element("figure", {}, element("figcaption"), box));
  }
  charts.forEach((chart, place) => {
    const [caption, box] = pair.children[place].children;
    caption.textContent = charts.length > 1 ? chart.title : "";
    draw(box, chart);
  });
}
