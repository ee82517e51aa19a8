// What the page calls the things that an error about a game names.
import { labelsOf, wording } from "../shared/notices.js";
import { WORDS } from "../templates.js";
import { ADVICE, GAME, MORE_OF_A_TYPE, SIMULATION, TYPE } from "./fields.js";

export const inWords = wording(() => ({
  fields: {
    ...labelsOf(GAME, TYPE, MORE_OF_A_TYPE, ADVICE, SIMULATION),
    m: "the money supply",
    d_star: "the theory's wealth (d*)",
  },
  words: {
    ...WORDS.game,
    cannot_adapt: "users cannot adapt",
    empty: "empty",
    after_the_end: "this is after the run's end",
  },
}));
