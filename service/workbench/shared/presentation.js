// Draws a presentation from the service. A view says only which panel has which topic.
import { drawCharts } from "./charts.js";
import {
  button,
  element,
  fill,
  folded,
  headline,
  hint,
  list,
  paragraph,
  strong,
  table,
  tiles,
  unbroken,
} from "./dom.js";

const LEVELS = { danger: "Danger", warning: "Warning", note: "Note" };

export const about = ({ sections }, topic) => sections.filter((each) => each.topic === topic);

/** Each says its level in a word, since colour alone would not do. */
export function noticeList(notices, showMembers) {
  const items = notices.map(({ level, title, text, names }) =>
    element(
      "li",
      { className: level },
      element("strong", {}, `${LEVELS[level]}: `, title && `${title}. `),
      unbroken(text),
      names.length > 0 && showMembers && button("Show these members", () => showMembers(names)),
    ),
  );
  const className = notices.some(({ title }) => title) ? "notices findings" : "notices";
  return items.length > 0 && element("ul", { className }, items);
}

function nodesOf(section, showMembers) {
  const { title, figures, paragraphs, notices, points, table: rows, footnote } = section;
  return [
    title && element("h3", {}, title),
    figures.length > 0 && tiles(figures),
    paragraphs.map((text) => paragraph(unbroken(text))),
    noticeList(notices, showMembers),
    points.length > 0 && list(points),
    rows && table(rows.headings.join(", "), rows.headings, rows.rows, rows.stressed),
    footnote && hint(footnote),
  ];
}

/** A panel has its own heading, in place of the first section's. */
export function showSections(panel, sections, decision) {
  panel.hidden = !sections.length && !decision;
  const untitled = sections.map((each, place) => (place ? each : { ...each, title: "" }));
  fill(
    panel.querySelector(".output"),
    decision && paragraph(strong(decision)),
    untitled.map((each) => nodesOf(each)),
  );
  drawCharts(
    panel,
    sections.flatMap(({ charts }) => charts),
  );
}

/**
 * `panels` has a panel for some topics, or null for one that the view shows in its own way. The
 * decision and every other topic go into `lead`, with `actions` after the first.
 */
export function present(presentation, lead, panels, { actions, showMembers }) {
  const own = presentation.sections.filter(({ topic }) => !Object.hasOwn(panels, topic));
  const isOpen = ({ weight, notices }) =>
    ["decision", "figures"].includes(weight) || notices.length > 0;
  const nodes = (sections) => sections.map((each) => nodesOf(each, showMembers));
  const [[first, ...others], rest] = [own.filter(isOpen), own.filter((each) => !isOpen(each))];
  lead.classList.toggle("bad", presentation.is_grave);
  fill(
    lead.querySelector(".output"),
    headline(presentation.decision),
    first && nodes([first]),
    actions,
    nodes(others),
    rest.length > 0 && folded("What this rests on", nodes(rest)),
  );
  for (const [topic, panel] of Object.entries(panels))
    if (panel) showSections(panel, about(presentation, topic));
}
