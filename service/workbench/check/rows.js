// The rows of a ledger that cannot be read.
import { counted, folded, list, paragraph } from "../shared/dom.js";
import { group } from "../shared/fields.js";
import { inWords } from "./words.js";

/** Rows with one fault and one value share a line. */
function linesFor(problems) {
  const groups = new Map();
  for (const problem of problems) {
    const key = JSON.stringify([problem.code, { ...problem.values, row: 0 }]);
    groups.set(key, [...(groups.get(key) ?? []), problem]);
  }
  return [...groups.values()].map(([first, ...others]) => {
    const rows = others.map(({ values }) => values.row).join(", ");
    return inWords(first) + (rows && ` The same goes for row${others[1] ? "s" : ""} ${rows}.`);
  });
}

export function aboutBadRows({ notices }, { questions }) {
  const bad = notices.find(({ code }) => code === "bad_rows_left_out");
  if (!bad || questions.value("skip_bad_rows")) return;
  const { rows, problems } = bad.values;
  const node = group(
    `${counted(rows, "row")} cannot be read`,
    paragraph("If you go on, such rows are left out. Or mend your file, and drop it again."),
    folded("See the rows", list(linesFor(problems))),
  );
  return { node, isBlocking: true, answers: () => ({ skip_bad_rows: "true" }) };
}
