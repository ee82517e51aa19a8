// The API's messages about a file, in the page's words.
import { GAME_PHRASES } from "../game/words.js";
import { labelsOf, quote, wording } from "../shared/words.js";
import { ABOUT_ANY, OPTIONS } from "./fields.js";

const { price, delta } = OPTIONS.calibration;
const rows = quote(ABOUT_ANY.kind.label);

export const inWords = wording({
  labels: labelsOf(OPTIONS.ledger, OPTIONS.calibration),
  phrases: [
    [/([Ss])end the file to \/v1\/ledger instead/, `$1et ${rows} to a transfer`],
    [/Send a file of balances to \/v1\/calibration instead/, `If so, set ${rows} to a balance`],
    [/ With curl, .*/, ""],
    [/^The thresholds are an equilibrium of the game.*/, ""],
    [/\b(min_balance|max_balance)=/g, "$1 set to "],
    [/\bthere is no service_rate, and requests may be too low/, "the share served cannot be told"],
    [/\bthere is no service_rate/, "the share served cannot be told"],
    [/\bservice_rate\b/g, "the share served"],
    [/ Leave this out to get a suggestion\./, " Empty this to get a suggestion."],
    [/Set date_order to .*/, "Choose the order."],
    [/Set decimal to point or comma\./, "Choose the mark."],
    [/raise delta or price/, `raise delta or ${quote(price.label)}`],
    [/at this delta/, "at this patience"],
    [/\bdelta\b/g, quote(delta.label)],
    [/\b(group)_(\d)/g, "$1 $2"],
    ...GAME_PHRASES,
  ],
});

/** The options that a message tells its reader to set. */
export const namedIn = (message, names) =>
  names.filter((name) =>
    new RegExp(name.includes("_") ? `\\b${name}\\b` : `\\b(set|name it as) ${name}\\b`, "i").test(
      message,
    ),
  );
