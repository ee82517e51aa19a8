// How a design is simulated unless its user says otherwise. A crash can take years to come.
import { LEVERS } from "../templates.js";

const [USUAL_YEAR, FEWEST_PERIODS, MOST_PERIODS, MOST_YEARS] = [52, 12, 2000, 5];
const [FEWEST_USERS, MOST_USERS] = [500, 2000];
const MOST_EVENTS = 15e6; // of one run: a few seconds
const TURNOVERS = 3; // leave a twentieth of the way to rest

/** The periods in which the slowest type's money is replaced once. */
function turnover({ types, policy: { decay = 0 }, growth = 0 }) {
  const leaving = types.filter(({ farms }) => !farms).map(({ stay }) => (stay ? 1 / stay : 0));
  return 1 / (Math.min(...leaving) + decay + Math.max(0, growth));
}

/** Each credit of a top-up or a bonus is an event, as each request is. */
function eventsPerUser({ types, policy, growth = 0 }, periods) {
  const drips = Object.entries(policy)
    .filter(([name]) => LEVERS[name].unit === "credits_per_period")
    .reduce((sum, [, rate]) => sum + Math.abs(rate), 0);
  const requests = types.reduce(
    (sum, { fraction, requests }) => sum + (fraction ?? 1) * requests,
    0,
  );
  const lived = growth > 0 ? Math.expm1(growth * periods) / growth : periods;
  return (requests + drips) * lived;
}

function usualLength(network, year) {
  const users = Math.min(network.users, FEWEST_USERS);
  const isTooLong = (periods) =>
    periods > MOST_PERIODS || users * eventsPerUser(network, periods) > MOST_EVENTS;
  let years = Math.min(MOST_YEARS, Math.ceil((TURNOVERS * turnover(network)) / year));
  while (years > 1 && isTooLong(years * year)) years--;
  return Math.max(FEWEST_PERIODS, years * year);
}

/** `network` is in the API's credits. Users adapt monthly, since slower ones would hide a crash. */
export function usualRun(network, year = USUAL_YEAR, length) {
  const usual = usualLength(network, year);
  const periods = length > 0 ? length : usual;
  const affordable = 100 * Math.floor(MOST_EVENTS / eventsPerUser(network, periods) / 100);
  return {
    periods: usual,
    "network/users": Math.min(network.users, MOST_USERS, Math.max(FEWEST_USERS, affordable)),
    adapt_every: Math.round(Math.min(year, periods) / 12) || 1,
  };
}
