// The units in which the network's fields may be typed. shared/reading.js says what a measure is.
import { filled, withUnit } from "../shared/dom.js";
import { periodNamed, periodsIn } from "./periods.js";

const USERS =
  /^(user|member|people|person|account|peer|seeder|node|host|machine|server|lab|student|team|group|familie|household)s?$/i;
const REQUESTS = /^(request|job|task|run|download|torrent|file|episode|service|time)s?$/i;
const PER = /^(.*?) ?(?:\/ ?|\b(?:per|an?|each|every) )(\d+ )?([^/]+)$/i;
const ADVERBS = { hourly: "hour", daily: "day", weekly: "week", monthly: "month", yearly: "year" };
const ADVERB = new RegExp(`\\b(${Object.keys(ADVERBS).join("|")})$`, "i");
// A day's work may be 8 hours or 24, so an amount is never converted from days.
const WORK = ["minute", "hour"];

let words;
/** `current` gives the user's words for credits and periods. */
export const measureIn = (current) => (words = current);

function bytesIn(unit) {
  const [, prefix, isBinary] = /^([kmgtp])(i)?b$/i.exec(unit) ?? [];
  return prefix && (isBinary ? 1024 : 1000) ** (1 + "kmgtp".indexOf(prefix.toLowerCase()));
}

/** How many of the user's credits make one `unit`. "GPU-hours" are hours of something. */
function creditsIn(unit) {
  const { credits } = words();
  if (!unit) return 1;
  if (bytesIn(unit) && bytesIn(credits)) return bytesIn(unit) / bytesIn(credits);
  const [[typed, ...ofTyped], [own, ...ofOwn]] = [unit, credits].map((each) =>
    each
      .split(/[-\s]+/)
      .map(periodNamed)
      .reverse(),
  );
  if (ofTyped.length && String(ofTyped) !== String(ofOwn)) return undefined;
  if (typed === own) return 1;
  return WORK.includes(typed) && WORK.includes(own) ? periodsIn(typed, own) : undefined;
}

const counting = (nouns) => (rest) => (!rest || nouns.test(rest) ? 1 : undefined);
const ofWhat = (rest) => counting(USERS)(rest) ?? counting(REQUESTS)(rest);

/** For "GB/week", "jobs a month" or "every 2 weeks". Without a period, it is the user's own. */
const perPeriod = (factorOf) => (rest) => {
  const spelled = rest.replace(ADVERB, (adverb) => `per ${ADVERBS[adverb.toLowerCase()]}`);
  const [, what, count = 1, period] = PER.exec(spelled) ?? [];
  return factorOf(rest) ?? (period && factorOf(what) / count / periodsIn(period, words().period));
};

const measure = (factor, unit, mend, more) => ({
  factor,
  write: (number) =>
    filled(unit, { ...words(), number, amount: withUnit(number, words().credits) }),
  mend: mend && (() => filled(mend, words())),
  ...more,
});

// 1 GiB as 1.073741824 GB would make the smallest amount a millionth.
const convert = (number, factor) =>
  Number.isInteger(Math.fround(60_000 * factor))
    ? number * factor
    : Number((number * factor).toPrecision(3));

export const AMOUNT = measure(
  creditsIn,
  "{amount}",
  "Convert this to {credits}, and write a number such as 1500 or 2.5.",
  { convert },
);
export const AMOUNT_RATE = measure(
  perPeriod(creditsIn),
  "{amount} per {period}",
  "Convert this to {credits} per {period}, and write a number such as 2.5.",
);
export const REQUEST_RATE = measure(
  perPeriod(counting(REQUESTS)),
  "{number} per {period}",
  "Convert this to a number of requests per {period}, such as 2.5.",
);
export const TIME = measure(
  (rest) => (rest ? periodsIn(rest, words().period) : 1),
  "{number} {periods}",
  "Convert this to {periods}, and write a number such as 12.",
  {
    write: (number) => `${number} ${words()[number === "1" ? "period" : "periods"]}`,
  },
);
const FOR_GOOD = " If they stay for good, tick “Nobody leaves”.";
export const STAY = { ...TIME, mend: () => TIME.mend() + FOR_GOOD, ifEndless: FOR_GOOD };
export const SHARE = measure((rest) => ofWhat(rest.replace(/^of (all )?/i, "")), "{number}");
export const SHARE_RATE = measure(
  perPeriod((rest) => (rest ? undefined : 1)),
  "{number} per {period}",
  "Convert this to a percentage per {period}, such as 2.5.",
);
/** Growth compounds: 100% a year is 1.3% a week. */
export const GROWTH = { ...SHARE_RATE, convert: (share, factor) => (1 + share) ** factor - 1 };
export const USER_COUNT = measure(
  counting(USERS),
  "{number}",
  "Write a number of users, such as 1500.",
);
export const REQUEST_COUNT = measure(
  counting(REQUESTS),
  "{number}",
  "Write a number of requests, such as 3.",
);
export const FACTOR = measure(
  counting(/^([x×]|times)$/i),
  "{number}",
  "Write a factor, such as 2 or 2x.",
);
export const RATIO = measure(
  counting(/^([x×]|times)( the price)?$/i),
  "{number}",
  "Write a factor, such as 0.6 or 60%.",
  { takesPercent: true },
);
