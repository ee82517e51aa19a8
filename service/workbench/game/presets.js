const user = { alpha: 0.1, gamma: 1, delta: 0.95 };

export const PRESETS = {
  "Cheap and costly servers": {
    m: 4,
    agents: 1000,
    types: [
      { ...user, name: "cheap", fraction: 0.3, alpha: 0.05 },
      { ...user, name: "costly", fraction: 0.7, alpha: 0.15 },
    ],
  },
  "Everyone alike": { m: 5, agents: 10000, types: [{ ...user, name: "everyone", fraction: 1 }] },
  "File sharing with free riders": {
    m: 5.3,
    agents: 20000,
    types: [
      { ...user, name: "fibre", fraction: 0.3, alpha: 0.05, delta: 0.99 },
      { ...user, name: "mobile", fraction: 0.6, alpha: 0.25, delta: 0.98, beta: 0.7 },
      { ...user, name: "leech", fraction: 0.1, alpha: 0.25, delta: 0.9, fixed_threshold: 0 },
    ],
    // The guide's ranges, so that the page and the guide recommend the same supply.
    uncertainty: {
      "types.fibre.delta": [0.98, 0.995],
      "types.mobile.delta": [0.96, 0.99],
      "types.mobile.alpha": [0.15, 0.4],
      "types.leech.fraction": [0.05, 0.2],
      free_service: [0, 0.1],
    },
  },
  "A currency with hoarders": {
    m: 6,
    agents: 2000,
    types: [
      { ...user, name: "members", fraction: 0.9 },
      { ...user, name: "savers", fraction: 0.1, hoarder: true },
    ],
  },
};
