// The doubts that come with a network from a ledger, as a presentation's options take them.
const [MOST_DOUBTS, LONGEST_DOUBT] = [20, 400];
const FOR_THE_LONG_RUN =
  "That is a step from today, and this is a policy for the long run. Where they differ, follow the one with less money.";

const shortened = (text) =>
  text.length > LONGEST_DOUBT ? `${text.slice(0, LONGEST_DOUBT).toWellFormed()}…` : text;

export function doubtsOf(measured) {
  if (!measured) return {};
  const origin = `Measured from a ledger. Its decision was: ${measured.decision} ${FOR_THE_LONG_RUN}`;
  // The link of an earlier release has only the sentences.
  const doubts = [{ level: "note", message: origin }, ...measured.doubts].map((each) => ({
    level: each.level ?? "warning",
    message: shortened(String(each.message ?? each)),
  }));
  const { isSure, action: advised } = measured;
  return { doubts: doubts.slice(0, MOST_DOUBTS), provisional: isSure === false, advised };
}
