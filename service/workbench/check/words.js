// What the page calls the things that an error about a file names.
import { labelsOf, quote, wording } from "../shared/notices.js";
import { WORDS } from "../templates.js";
import { ABOUT_ANY, OPTIONS } from "./fields.js";

export const amount = (value) =>
  value.toLocaleString(
    "en",
    Math.abs(value) < 1 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 2 },
  );

const rows = quote(ABOUT_ANY.kind.label);

export const inWords = wording(() => ({
  fields: { ...labelsOf(OPTIONS.ledger, OPTIONS.calibration), service_rate: "the share served" },
  formats: { figure: amount },
  words: {
    ...WORDS.file,
    read_as_transfers: `set ${rows} to a transfer`,
    read_as_balances: `if so, set ${rows} to a balance`,
    read_as_counts: "its answer is under “Steer”",
    choose_the_order: "choose the order",
    choose_the_mark: "choose the mark",
    empty_this: "empty this",
  },
}));
