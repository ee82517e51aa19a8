// The period by which a ledger is best counted: enough points to show a trend, and few enough.
const DAYS = { hour: 1 / 24, day: 1, week: 7, month: 30.4, year: 365 };
const [FEWEST_POINTS, MOST_POINTS, FEWEST_PAYMENTS] = [6, 160, 20];

export function bestPeriod({ period, periods: { start, payments } }) {
  const days = start.length * DAYS[period];
  const paid = payments.reduce((sum, count) => sum + count, 0);
  const points = (each) => days / DAYS[each];
  if (points("week") < FEWEST_POINTS) return "day";
  if (points("month") > MOST_POINTS) return "year";
  // A quiet week is mostly chance.
  const isQuiet = paid / points("week") < FEWEST_PAYMENTS && points("month") >= FEWEST_POINTS;
  return isQuiet || points("week") > MOST_POINTS ? "month" : "week";
}
