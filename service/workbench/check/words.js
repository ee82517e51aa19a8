// What the page calls the things that a notice about a file names.
import { withUnit } from "../shared/dom.js";
import { labelsOf, quote, wording } from "../shared/notices.js";
import { AMOUNTS, WORDS } from "../templates.js";
import { ABOUT_ANY, OPTIONS } from "./fields.js";

const rows = quote(ABOUT_ANY.kind.label);

export const inWords = wording(() => ({
  fields: { ...labelsOf(OPTIONS.ledger, OPTIONS.calibration), service_rate: "the share served" },
  words: {
    ...WORDS.file,
    read_as_transfers: `set ${rows} to a transfer`,
    read_as_balances: `if so, set ${rows} to a balance`,
    choose_the_order: "choose the order",
    choose_the_mark: "choose the mark",
    empty_this: "empty this",
  },
}));

/** As `inWords`, with the file's unit after each amount. */
export function inWordsWith(unit) {
  function own(name, spec = "", values) {
    const [isFigure, digits] = /^figure(\d?)$/.exec(spec) ?? [];
    if (!isFigure || !AMOUNTS.includes(name)) return;
    const most = { maximumSignificantDigits: Number(digits || 6) };
    return withUnit(values[name].toLocaleString("en", most), unit);
  }
  return (notice) => inWords(notice, { words: {}, formats: { own } });
}
