// The API's messages about a game, in the page's words.
import { labelsOf, quote, wording } from "../shared/words.js";
import { ADVICE, GAME, MORE_OF_A_TYPE, SIMULATION, TYPE } from "./fields.js";

const SYMBOLS = { ...TYPE, ...MORE_OF_A_TYPE };
const { rounds, candidates, adapt_every } = SIMULATION;

export const GAME_PHRASES = [
  [/\b(alpha|gamma|delta|beta|rho|chi|sybils)\b/g, (name) => quote(SYMBOLS[name].label)],
  [/\brecommended_m\b/g, "the recommended supply"],
  [/\b(any|No|least|its) m\b/g, "$1 money supply"],
  [/\bm = /g, "a money supply of "],
  [/\bm\b/g, "the money supply"],
  [/\bd_star\b/g, "the theory's wealth (d*)"],
];

export const inWords = wording({
  labels: labelsOf(GAME, MORE_OF_A_TYPE, ADVICE, SIMULATION),
  phrases: [
    [/ Its row t is .*/, ""],
    [/ To treat it as your own guess, remove its evidence\./, ""],
    [/^deviation is null.*/, ""],
    [/so there is no single p_u to reply to/, "so users cannot adapt"],
    [/raise rounds and burn_in, or use the start \S+\.$/, `raise ${quote(rounds.label)}.`],
    [/, or use the start \S+\.$/, "."],
    [/, so the run uses the rounded agents_per_type and total_money/, ", so the run rounds them"],
    [/within tolerance of/, "near"],
    [/during the burn-in/, "in the first tenth of the run"],
    [/Add adapt_every/, `Fill in ${quote(adapt_every.label)}`],
    [/Remove adapt_every/, `Empty ${quote(adapt_every.label)}`],
    [/under 10 rounds per agent(.*) Try [\d,]+\./, "under 10 requests per user$1 Raise it."],
    [/The run ends at round [\d,]+\./, "This is after the run's end."],
    [/is more than rounds/, `is more than ${quote(rounds.label)}`],
    [/With several candidates/, `With ${quote(candidates.label)},`],
    [/\bchurn keeps bringing in newcomers/, "newcomers keep arriving"],
    [/simulate with churn/, "simulate with users who are replaced"],
    [/\bshocks change/, "a gift changes"],
    [/, so the distances show the effect and not an error/, ""],
    [/ agents or (the|its) fraction/, ` agents or ${quote(TYPE.fraction.label)}`],
    [/(?<=[Rr]aise (?:m or )?)agents\b/, quote(GAME.agents.label)],
    [/(?<=Remove either )hoarder/, quote(MORE_OF_A_TYPE.hoarder.label)],
    [/\b([Aa])n agent\b/g, "$1 user"],
    [/\bagent(s?)\b/g, "user$1"],
    [/\bfraction(s?)\b/g, "share$1"],
    [/\breplications\b/g, "runs"],
    ...GAME_PHRASES,
  ],
});
