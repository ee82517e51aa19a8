// What the page calls the things that a notice about a game names.
import { labelsOf, wording } from "../shared/notices.js";
import { WORDS } from "../templates.js";
import { ADVICE, GAME, MORE_OF_A_TYPE, SIMULATION, TYPE } from "./fields.js";

export const inWords = wording(() => ({
  fields: {
    ...labelsOf(GAME, TYPE, MORE_OF_A_TYPE, ADVICE, SIMULATION),
    m: "the money supply",
    recommended_m: "the recommended supply",
    d_star: "the theory's wealth (d*)",
  },
  words: {
    ...WORDS.game,
    rounds: "requests",
    candidates: "volunteers to choose from",
    churn: "users who are replaced",
    newcomers_arrive: "newcomers keep arriving",
    a_gift_changes: "a gift changes",
    cannot_adapt: "users cannot adapt",
    empty: "empty",
    after_the_end: "this is after the run's end",
    rounds_them: "rounds them",
    near: "near",
    early_on: "in the first tenth of the run",
    raise_it: "raise it",
  },
}));
