// Made-up networks to start from. Their numbers are plausible guesses, not measurements.
const prices = (...pairs) => pairs.map(([credits, share]) => ({ credits, share }));

export const PRESETS = {
  "Storage network": {
    credits: "GB",
    period: "week",
    network: {
      users: 20000,
      growth: 0.01,
      signup_cost: 25,
      prices: prices([1, 0.6], [5, 0.3], [20, 0.1]),
      types: [
        { name: "servers", fraction: 0.15, requests: 4, cost: 0.1, stay: 52, weight: 3 },
        { name: "homes", fraction: 0.83, requests: 4, cost: 0.3, stay: 12 },
        { name: "farmers", fraction: 0.02, requests: 10, farms: true },
      ],
    },
  },
  "Private tracker": {
    credits: "GB",
    period: "week",
    levers: ["grant", "charge", "free_share", "standby"],
    network: {
      users: 5000,
      providers: 30,
      prices: prices([1, 0.5], [4, 0.35], [16, 0.15]),
      policy: { grant: 5, charge: 1 },
      types: [
        { name: "seedboxes", fraction: 0.05, requests: 4, cost: 0.01, stay: 156, weight: 100 },
        { name: "members", fraction: 0.95, requests: 2, cost: 0.1, stay: 78 },
      ],
    },
  },
  "GPU pool that nobody leaves": {
    credits: "GPU-hours",
    period: "month",
    levers: ["grant", "cap", "income", "decay"],
    network: {
      users: 300,
      prices: prices([1, 0.5], [4, 0.35], [16, 0.15]),
      policy: { grant: 20, income: 4, decay: 0.2 },
      types: [
        {
          name: "labs",
          fraction: 0.25,
          requests: 30,
          cost: 0.1,
          stay: null,
          horizon: 6,
          weight: 3,
        },
        { name: "students", fraction: 0.75, requests: 15, cost: 0.15, stay: null, horizon: 6 },
      ],
    },
  },
  "Compute pool": {
    credits: "GPU-hours",
    period: "week",
    network: {
      users: 800,
      prices: prices([1, 0.5], [4, 0.4], [12, 0.1]),
      policy: { decay: 0.01 },
      types: [
        { name: "labs", fraction: 0.25, requests: 6, cost: 0.2, stay: 100, weight: 2, horizon: 26 },
        { name: "students", fraction: 0.75, requests: 4, cost: 0.3, stay: 26 },
      ],
    },
  },
  "Time bank": {
    credits: "hours",
    period: "month",
    network: {
      users: 400,
      prices: prices([1, 0.5], [2, 0.35], [4, 0.15]),
      policy: { grant: 0, credit_limit: 5 },
      types: [
        { name: "regulars", fraction: 0.4, requests: 4, cost: 0.25, stay: 48, horizon: 24 },
        { name: "occasional", fraction: 0.6, requests: 3, cost: 0.25, stay: 24 },
      ],
    },
  },
};
