// The periods that the page knows by name, and how many of one make another.
const MINUTES = { minute: 1, hour: 60, day: 1440, week: 10_080, fortnight: 20_160 };
const IN_A_YEAR = {
  minute: 525_600,
  hour: 8760,
  day: 365,
  week: 52,
  fortnight: 26,
  month: 12,
  quarter: 4,
  year: 1,
};
const SHORT = {
  min: "minute",
  h: "hour",
  hr: "hour",
  d: "day",
  w: "week",
  wk: "week",
  mo: "month",
  y: "year",
  yr: "year",
};

/** "weeks" and "wk" are "week". Any other word only loses its capitals and its plural. */
export function periodNamed(word) {
  const one = word.toLowerCase().replace(/(?<=..)s$/, "");
  return Object.hasOwn(SHORT, one) ? SHORT[one] : one;
}

/** How many of `period` make one `other`, if that is known. A year is 52 weeks. */
export function periodsIn(other, period) {
  const [long, short] = [other, period].map(periodNamed);
  const areBothIn = (sizes) => Object.hasOwn(sizes, long) && Object.hasOwn(sizes, short);
  if (long === short) return 1;
  if (areBothIn(MINUTES)) return MINUTES[long] / MINUTES[short];
  return areBothIn(IN_A_YEAR) ? IN_A_YEAR[short] / IN_A_YEAR[long] : undefined;
}
