// What the page calls the things that an error about a network names, in the user's units.
import { labelsOf, quote, wording } from "../shared/notices.js";
import { CHANGE, MORE_OF_A_TYPE, POLICY, RUN, TYPE, WHOLE } from "./fields.js";
import { LEVERS_TITLE } from "./levers.js";

export const networkWords = (units) =>
  wording(() => ({
    fields: {
      ...labelsOf(WHOLE, TYPE, MORE_OF_A_TYPE, POLICY, CHANGE, RUN),
      grant: "the grant",
      cap: "the cap",
      levers: quote(LEVERS_TITLE),
      users: quote(RUN["network/users"].label),
    },
    words: {
      credits: units().credits,
      periods: units().periods,
      whole: "100%",
      least_cost: "0.0001%",
      clear: "clear",
      such_a_type: "such a type",
      too_large: "this network is too large to solve",
    },
  }));
