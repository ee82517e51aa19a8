// Sends a file to the route for its kind, and tries what the user would otherwise be asked to.
import { call, isSuperseded } from "../shared/api.js";
import { bestPeriod } from "./period.js";

const isAboutRows = ({ code, status, values }) =>
  status === 400 && (code === "bad_rows" || values?.row !== undefined);

/** As the service compares names. Accents count. */
const keyOf = (name) =>
  name.normalize("NFC").replace(/[‘’]/g, "'").replace(/\s+/g, " ").trim().toLowerCase();

export function reading(file, questions) {
  let route = "ledger";
  let fitting; // the period, once the ledger's size is known
  const query = (instead) =>
    questions.query(route, {
      ...(route === "ledger" && { period: questions.value("period") ?? fitting }),
      ...instead,
    });

  /** A large file is read from the disk each time, and the browser does not say why that fails. */
  async function send(path, instead, options) {
    try {
      return await call(`v1/${path}?${query(instead)}`, { method: "POST", body: file, ...options });
    } catch (error) {
      const isGone = () =>
        file
          .slice(0, 1)
          .arrayBuffer()
          .then(
            () => false,
            () => true,
          );
      if (error.status !== 503 || !(await isGone())) throw error;
      throw new Error(
        "The file has changed or moved since you chose it. Drop it again: your answers are kept.",
      );
    }
  }

  const presented = (instead, signal) =>
    send(`${route}/presentation`, { ...instead, unit: questions.value("unit") }, { signal });

  /** Bad rows are passed over for now, so that all the questions can be asked at once. */
  async function asALedger(signal, instead = {}) {
    try {
      const shown = await presented(instead, signal);
      if (fitting || questions.value("period")) return shown;
      fitting = bestPeriod(shown.answer);
      return fitting === shown.answer.period ? shown : await presented(instead, signal);
    } catch (error) {
      if (instead.skip_bad_rows || !isAboutRows(error)) throw error;
      return asALedger(signal, { skip_bad_rows: true }).catch((next) => {
        throw isSuperseded(next) || next.status === 422 ? next : error;
      });
    }
  }

  /** Gives a presentation, or null for balances whose price is not known yet. */
  async function read(signal) {
    route = questions.value("kind") ?? "ledger";
    if (route === "ledger")
      try {
        return await asALedger(signal);
      } catch (error) {
        if (questions.value("kind") || error.code !== "rows_are_accounts") throw error;
      }
    route = "calibration";
    return questions.value("price") === undefined ? null : presented({}, signal);
  }

  /** A name that was mended is no longer in the file, and can no longer be joined. Says if any was. */
  async function dropMendedMerges({ values }, signal) {
    const plain = { merge: [], issuer: [], not_issuer: [], skip_bad_rows: true };
    const names = new Set((await send("ledger/members", plain, { signal })).name.map(keyOf));
    const isThere = (pair) =>
      pair !== values.text &&
      (pair === "suggested" || pair.split("=").every((each) => names.has(keyOf(each))));
    const given = questions.listed("merge");
    questions.set({ merge: given.filter(isThere) });
    return !given.every(isThere);
  }

  return {
    file,
    read,
    query,
    dropMendedMerges,
    route: () => route,
    membersAsCsv: () => send("ledger/members", {}, { accept: "text/csv" }),
  };
}
