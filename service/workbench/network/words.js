// The API's messages about a network, in the page's words and the user's units.
import { percent } from "../shared/dom.js";
import { labelsOf, quote, wording } from "../shared/words.js";
import { MORE_OF_A_TYPE, RUN, TYPE, WHOLE } from "./fields.js";

const PHRASES = [
  // The page shows the course of a simulation, and not these averages.
  [/^The estimates (mix|may include) .*/, ""],
  [/^At the recommended grant: /, ""],
  [/ See gain\./, ""],
  [/^The run used the true prices.*/, ""],
  [/^About the prediction: The network has crashed/, "In the long run, the network crashes"],
  [/^About the prediction: |^[\w.]+: (?=This|Users|The)/, ""],
  [
    /^crash_grant may be.*/,
    "With such unequal prices the crash is less exact, so the safe range has an extra margin.",
  ],
  [
    /^Balances × price steps.* limit (\w+) of [\d,]+\./,
    "This network is too large to solve (the limit $1).",
  ],
  [
    /from about ([\d.]+) to ([\d.]*\d)/,
    (_, low, high) => `from about ${percent(low)} to ${percent(high)}`,
  ],
  [/Round it\./, "Round it, or count in a smaller unit."],
  [/\bsafe_grant\b/g, "the safe range"],
  [/\bservice_rate\b/g, "the share served"],
  [/\bvolume_rate may be 0.04/, "the share served by price may be 4 points"],
  [/\b([Ii])ts own grant/, (_, letter) => `${letter === "I" ? "Y" : "y"}our own grant`],
  [/ Simulate it first, or give/, " See the first year below, or give"],
  [/is not less than periods/, `is not less than ${quote(RUN.periods.label)}`],
  [
    /Lower users or periods/,
    `Lower ${quote(RUN["network/users"].label)} or ${quote(RUN.periods.label)}`,
  ],
  [/(?<=raise )periods/, quote(RUN.periods.label)],
  [/Remove farms or/, `Clear ${quote(MORE_OF_A_TYPE.farms.label)} or`],
  [/ Add a type with requests, cost, stay\./, " Add such a type."],
  [/\b(grant|cap) of (\d+(?:,\d{3})*)(?![\d%]|[.,]\d| credits?\b)/g, "$1 of $2 credits"],
  [/\bfraction(s?)\b/g, "share$1"],
  [/\b(credits|periods?)\b(?!\})/g, "{$1}"],
];

export const networkWords = (units) =>
  wording({
    labels: labelsOf(WHOLE, { cost: TYPE.cost }, MORE_OF_A_TYPE, { adapt_every: RUN.adapt_every }),
    phrases: PHRASES,
    units,
  });
