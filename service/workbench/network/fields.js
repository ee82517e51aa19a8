// What the page calls each part of a network, and how it explains it. {credits} is the user's word.
import { LEVERS } from "../templates.js";
import {
  AMOUNT,
  AMOUNT_RATE,
  FACTOR,
  GROWTH,
  RATIO,
  REQUEST_COUNT,
  REQUEST_RATE,
  SHARE,
  SHARE_RATE,
  STAY,
  TIME,
  USER_COUNT,
} from "./measures.js";

export const RANGES = "How sure are you?";
const guess = (measure) => ({ measure, rangesAt: RANGES });
const orZero = (measure) => ({ measure, none: 0 });

export const UNITS = {
  credits: {
    label: "Credits are called",
    kind: "text",
    placeholder: "credits",
    maxLength: 30,
  },
  period: {
    label: "Time is counted by the",
    kind: "text",
    placeholder: "week",
    maxLength: 30,
    help: "Such as GB and week, or hours and month. Changing either word converts no number.",
  },
};

export const STEP = {
  step: {
    label: "Smallest amount ({credits})",
    reads: { measure: AMOUNT },
    placeholder: "1",
    help: "Balances move in steps of this, or in finer ones if an amount that you give needs them.",
  },
};

export const WHOLE = {
  users: {
    label: "Number of users",
    reads: { measure: USER_COUNT },
    kind: "whole",
    help: "From a few hundred, the number hardly changes the advice.",
  },
  providers: {
    label: "Users who could serve a request",
    reads: guess(USER_COUNT),
    placeholder: "everyone",
    help: "On average, such as a torrent's seeders: they have the file or the skill, and are online.",
  },
  growth: {
    label: "Growth (% per {period})",
    reads: { ...guess(GROWTH), none: 0 },
    kind: "percent",
    placeholder: "0",
    inputMode: "text",
    help: "Of the number of users. At 1% it doubles in 70 {periods}. Negative if it shrinks.",
  },
  signup_cost: {
    label: "Trouble of signing up again ({credits})",
    reads: { measure: AMOUNT },
    placeholder: "not farmed",
    help: "How much a user would give to avoid opening a second account. If a grant is worth more, they farm it. For an email, about what five minutes are worth. Leave it empty if they cannot.",
  },
};

export const PRICE = {
  credits: { label: "Price ({credits})", reads: { measure: AMOUNT } },
  share: { label: "Of requests (%)", reads: { measure: SHARE }, kind: "percent" },
};

export const providersAt = (place) => ({
  providers: {
    label: `Users who could serve price ${place + 1}`,
    reads: { measure: USER_COUNT },
    placeholder: "as for all",
  },
});

export const TYPE = {
  name: { label: "Name", kind: "text" },
  fraction: {
    label: "Share of users (%)",
    reads: guess(SHARE),
    kind: "percent",
    help: "The types' shares sum to 100.",
  },
  requests: {
    label: "Requests (per {period})",
    reads: guess(REQUEST_RATE),
    help: "What one user asks for, whether or not they can pay. Count those that fail, too.",
  },
  cost: {
    label: "Cost of serving (%)",
    reads: { rangesAt: RANGES },
    kind: "percent",
    help: "What doing a job costs them, against what getting it done is worth to them. About 10 for idle hardware, and 30 for real effort. Leave it empty if you cannot tell.",
  },
  stay: {
    label: "Stay ({periods})",
    reads: guess(STAY),
    help: "How long a user stays, on average. If 8% leave each {period}, it is 100/8, or about 12.",
  },
  stays: { label: "Nobody leaves", kind: "flag" },
  horizon: {
    label: "Planning horizon ({periods})",
    reads: guess(TIME),
    placeholder: "their stay",
    help: "How far ahead they care. Half a year is typical of people. It is needed if nobody leaves.",
  },
};

export const MORE_OF_A_TYPE = {
  weight: {
    label: "Chance of being picked",
    reads: guess(FACTOR),
    placeholder: "1",
    help: "Among volunteers. 3 gets three times the work of 1.",
  },
  spread: {
    label: "How much they differ (×)",
    reads: guess(FACTOR),
    placeholder: "1 to 2",
    help: "In how often they ask and are picked. Two in three lie within this factor. 1 makes them alike, and 2 is typical of people.",
  },
  burst: {
    label: "Requests at once",
    reads: guess(REQUEST_COUNT),
    placeholder: "1",
    help: "On average, such as the episodes of a season, or a batch of jobs.",
  },
  fixed_threshold: {
    label: "Built-in threshold ({credits})",
    reads: { measure: AMOUNT },
    placeholder: "their choice",
    inputMode: "text",
    help: "A balance at which their software stops serving. A free rider's is the lowest balance: 0, or minus the credit limit. For a seedbox that never stops, write the balance that it really reaches.",
  },
  credit_limit: {
    label: "Their own credit limit ({credits})",
    reads: { measure: AMOUNT },
    placeholder: "as for all",
    help: "How far they may go below 0, if it is not the same for everyone.",
  },
  farms: {
    label: "Farms the grant",
    kind: "flag",
    help: "They never serve, and open a new account for each request.",
  },
};

const BY_UNIT = {
  credits: { unit: " ({credits})", reads: { measure: AMOUNT } },
  credits_per_period: { unit: " ({credits} per {period})", reads: orZero(AMOUNT_RATE) },
  factor: { unit: " (× the price)", reads: orZero(RATIO) },
  share: { unit: " (% of requests)", reads: orZero(SHARE), kind: "percent" },
  share_per_period: { unit: " (% per {period})", reads: orZero(SHARE_RATE), kind: "percent" },
};

/** A field for each lever. `own` gives its label, and what else the place in the form asks for. */
const leverFields = (prefix, own) =>
  Object.fromEntries(
    Object.entries(LEVERS).map(([name, lever]) => {
      const { unit, ...spec } = BY_UNIT[lever.unit];
      const { label, unset, ...more } = own(lever, lever.label.toLowerCase());
      const reads = name === "cap" ? { ...spec.reads, none: unset } : spec.reads;
      const signed = lever.least < 0 && { inputMode: "text" };
      return [prefix + name, { ...spec, ...signed, ...more, reads, label: label + unit }];
    }),
  );

export const POLICY = leverFields("", ({ label, usual, none, meaning }, inASentence) => ({
  label: usual === null ? `Your own ${inASentence}` : label,
  placeholder: String(usual ?? none),
  help: meaning,
}));

const same = { placeholder: "no change" };
export const CHANGE = {
  period: {
    label: "Change comes after ({periods})",
    reads: { measure: TIME },
    kind: "whole",
    placeholder: "halfway",
  },
  duration: {
    label: "Change lasts ({periods})",
    reads: { measure: TIME },
    kind: "whole",
    placeholder: "for good",
  },
  demand: { ...same, label: "Rush of requests (× the usual)", reads: { measure: FACTOR } },
  gift: {
    label: "Gift to every user ({credits})",
    reads: { measure: AMOUNT, none: undefined },
    placeholder: "none",
    inputMode: "text",
  },
  ...leverFields("policy/", (_, name) => ({ ...same, label: `New ${name}`, unset: null })),
};

export const REHEARSAL = {
  steers: {
    label: "Rehearse a low launch, with and without steering",
    kind: "flag",
  },
};

export const RUN = {
  periods: {
    label: "Length ({periods})",
    reads: { measure: TIME },
    kind: "whole",
    help: "By default, as many years as it takes to come to rest, up to five.",
  },
  "network/users": {
    label: "Users to simulate",
    reads: { measure: USER_COUNT },
    kind: "whole",
    help: "A few thousand behave as millions do, and take less time.",
  },
  adapt_every: {
    label: "Users adapt every ({periods})",
    reads: { measure: TIME },
    kind: "whole",
    help: "How soon they notice that work pays more, or less. Slow users can hide a crash.",
  },
};
