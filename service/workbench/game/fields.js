// What the page calls each part of a game, and how it explains it.
export const GAME = {
  m: {
    label: "Dollars per user (m)",
    help: "A dollar is the price of one service. If one costs 4 hours, 20 hours are 5 dollars. Typically 2 to 10.",
  },
  agents: {
    label: "Number of users (N)",
    kind: "whole",
    help: "The theory needs a few hundred or more.",
  },
  free_service: {
    label: "Share served for free (s)",
    kind: "share",
    placeholder: "0",
    help: "By altruists, from 0 to 1. It brings the crash nearer.",
  },
};

export const TYPE = {
  name: { label: "Name", kind: "text" },
  fraction: {
    label: "Share of users (f)",
    kind: "share",
    help: "From 0 to 1. The types' shares sum to 1.",
  },
  alpha: {
    label: "Cost of serving (α)",
    help: "In the unit of the value below. Typically 0.05 to 0.3.",
  },
  gamma: { label: "Value of a service (γ)", help: "To the user who gets it. Usually left at 1." },
  delta: {
    label: "Patience, below 1 (δ)",
    help: "0.99 looks about 100 of their own requests ahead, and 0.9 about 10.",
  },
};

const unless = (placeholder, label, help, kind) => ({ label, help, placeholder, kind });
export const MORE_OF_A_TYPE = {
  beta: unless("1", "Chance of being able to serve (β)", "Their uptime, such as 0.7.", "share"),
  rho: unless("1", "Relative rate of requests (ρ)", "2 asks twice as often as 1."),
  chi: unless("1", "Relative chance of being picked (χ)", "2 gets twice the work of 1."),
  fixed_threshold: unless(
    "their choice",
    "Built-in threshold (k)",
    "In dollars. 0 is a free rider.",
    "whole",
  ),
  sybils: unless("0", "Fake identities each", "They help a user to get picked for work.", "whole"),
  coalition_size: unless("1", "Users per wallet (c)", "For users who pool their money.", "whole"),
  hoarder: { label: "Always works (hoarder)", kind: "flag", help: "They never have enough." },
};

export const ADVICE = {
  risk: unless(
    "1",
    "Chance of a crash to accept (%)",
    "The recommended supply keeps below it.",
    "percent",
  ),
};

export const SIMULATION = {
  rounds: { label: "Length", value: 1000, help: "In requests per user." },
  replications: {
    label: "Independent runs",
    value: 10,
    kind: "whole",
    help: "With more runs, the result is more precise.",
  },
  "churn/rate": {
    label: "Chance that a user is replaced",
    kind: "share",
    help: "At each request, such as 0.01.",
  },
  "churn/grant": { label: "Grant to a newcomer", help: "In dollars." },
  "shocks/0/per_agent": { label: "Gift to every user", help: "In dollars, once." },
  "shocks/0/round": { label: "Gift comes after", help: "In requests per user." },
  adapt_every: {
    label: "Users adapt every",
    help: "In requests per user, such as 50. Otherwise they keep their thresholds.",
  },
  candidates: {
    label: "Poorest of this many volunteers serves",
    kind: "whole",
    help: "2 spreads work more evenly.",
  },
};
