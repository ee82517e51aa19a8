// What the page calls each part of a network, and how it explains it. {credits} is the user's word.
export const UNITS = {
  credits: {
    label: "Credits are called",
    kind: "text",
    placeholder: "credits",
    maxLength: 30,
    help: "Such as GB, tokens or hours. Amounts are whole numbers, so choose a small enough unit.",
  },
  period: {
    label: "Time is counted by the",
    kind: "text",
    placeholder: "week",
    maxLength: 30,
    help: "Such as day, week or month. Changing either word converts no number.",
  },
};

export const WHOLE = {
  users: {
    label: "Users at launch",
    kind: "whole",
    help: "From a few hundred, the number hardly changes the advice.",
  },
  growth: {
    label: "Growth (% per {period})",
    kind: "percent",
    placeholder: "0",
    help: "Of the number of users. 1% a week doubles it in 16 months.",
  },
  signup_cost: {
    label: "Trouble of signing up again ({credits})",
    placeholder: "not farmed",
    help: "How much a user would give to avoid opening a second account. If a grant is worth more, they farm it. For an email, about what five minutes are worth. Leave it empty if they cannot.",
  },
};

export const PRICE = {
  credits: { label: "Price ({credits})", kind: "whole" },
  share: { label: "Of requests (%)", kind: "percent" },
};

export const TYPE = {
  name: { label: "Name", kind: "text" },
  fraction: { label: "Share of users (%)", kind: "percent", help: "The types' shares sum to 100." },
  requests: {
    label: "Requests (per {period})",
    help: "Of one user, whether or not they can pay. Typically 1 to 10 a week.",
  },
  cost: {
    label: "Cost of serving (%)",
    kind: "percent",
    help: "What doing a job costs them, against what getting it done is worth to them. About 10 for idle hardware, and 30 for real effort.",
  },
  stay: {
    label: "Stay ({periods})",
    help: "How long a user stays, on average. If 8% leave each {period}, it is 100 / 8, or about 12.",
  },
};

export const MORE_OF_A_TYPE = {
  weight: {
    label: "Chance of being picked",
    placeholder: "1",
    help: "Among volunteers. 3 gets three times the work of 1.",
  },
  horizon: {
    label: "Planning horizon ({periods})",
    placeholder: "their stay",
    help: "How far ahead they care, if they are impatient. Half a year is typical of people.",
  },
  fixed_threshold: {
    label: "Built-in threshold ({credits})",
    kind: "whole",
    placeholder: "their choice",
    help: "A balance at which their software stops serving. 0 is a free rider.",
  },
  farms: {
    label: "Farms the grant",
    kind: "flag",
    help: "They never serve, and open a new account for each request.",
  },
};

export const POLICY = {
  grant: {
    label: "Your own grant ({credits})",
    kind: "whole",
    placeholder: "none yet",
    help: "A newcomer's balance, to set beside the recommended one.",
  },
  cap: {
    label: "Your own cap ({credits})",
    kind: "whole",
    placeholder: "none yet",
    help: "Nobody serves from this balance up. The advice may lower it.",
  },
  income: {
    label: "Income ({credits} per {period})",
    placeholder: "0",
    inputMode: "text",
    help: "Given to every user. A negative one is dues. Usually 0, or a tenth of what they spend.",
  },
  decay: {
    label: "Decay (% per {period})",
    kind: "percent",
    placeholder: "0",
    help: "Of every balance. About 1 makes room for a larger grant.",
  },
};

const same = { placeholder: "no change" };
export const CHANGE = {
  period: { label: "Change comes after ({periods})", kind: "whole", placeholder: "halfway" },
  "policy/grant": { ...same, label: "New grant ({credits})", kind: "whole" },
  "policy/cap": { ...same, label: "New cap ({credits})", kind: "whole" },
  "policy/income": { ...same, label: "New income ({credits} per {period})", inputMode: "text" },
  "policy/decay": { ...same, label: "New decay (% per {period})", kind: "percent" },
  gift: {
    label: "Gift to every user ({credits})",
    kind: "whole",
    placeholder: "none",
    inputMode: "text",
  },
};

export const RUN = {
  periods: { label: "Length ({periods})", kind: "whole", help: "By default a year." },
  "network/users": {
    label: "Users to simulate",
    kind: "whole",
    help: "A few thousand behave as millions do, and take less time.",
  },
  adapt_every: {
    label: "Users adapt every ({periods})",
    kind: "whole",
    help: "How soon they notice that work pays more, or less.",
  },
};
