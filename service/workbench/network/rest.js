// Figures of a network at rest that its equilibrium gives only by type.

/** The places of the types that do not farm. */
export const membersOf = ({ types }) => [...types.keys()].filter((t) => !types[t].farms);

export const hasCrashed = (state) => state.status === "crashed";

/** Of all who do not farm, in the API's credits. */
export function meanBalance(state, network) {
  const total = (of) =>
    membersOf(network).reduce((sum, t) => sum + (network.types[t].fraction ?? 1) * of(t), 0);
  return total((t) => state.mean_balance[t]) / total(() => 1);
}
