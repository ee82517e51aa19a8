// The API's messages about a network, in the page's words and the user's units.
import { labelsOf, quote, wording } from "../shared/words.js";
import { MORE_OF_A_TYPE, RUN, TYPE, WHOLE } from "./fields.js";

const PHRASES = [
  // The page shows the course of a simulation, and not these averages.
  [/^The estimates (mix|may include) .*/, ""],
  [/^At the recommended grant: /, ""],
  [/ See gain\./, ""],
  [/^crash_grant may be/, "The crash may be"],
  [/\bsafe_grant\b/g, "the safe range"],
  [/\bservice_rate\b/g, "the share served"],
  [/\bvolume_rate may be 0.04/, "the share served by size may be 4 points"],
  [/\b([Ii])ts own grant/, (_, letter) => `${letter === "I" ? "Y" : "y"}our own grant`],
  [/the network's own value/, "your guess"],
  [/ Simulate it first, or give/, " See the first year below, or give"],
  [/is not less than periods/, `is not less than ${quote(RUN.periods.label)}`],
  [
    /Lower users or periods/,
    `Lower ${quote(RUN["network/users"].label)} or ${quote(RUN.periods.label)}`,
  ],
  [/(?<=raise )periods/, quote(RUN.periods.label)],
  [/Remove farms or/, `Clear ${quote(MORE_OF_A_TYPE.farms.label)} or`],
  [/ Add a type with requests, cost, stay\./, " Add such a type."],
  [/\bfraction(s?)\b/g, "share$1"],
  [/\b(credits|periods?)\b(?!\})/g, "{$1}"],
];

/** `titleOf` names a parameter like `types.homes.cost`, as its range does. */
export const networkWords = (units, titleOf) =>
  wording({
    labels: labelsOf(WHOLE, { cost: TYPE.cost }, MORE_OF_A_TYPE, { adapt_every: RUN.adapt_every }),
    phrases: PHRASES,
    units,
    before: (text, keep) =>
      text
        .replace(/(?<=^The range of )(['"])(.*)\1(?= does)/s, (_, __, key) =>
          keep(quote(titleOf(key))),
        )
        .replace(/^[\w.]+: (?=This|Users|The)/, ""),
  });
