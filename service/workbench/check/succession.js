// Whether a file is the last one, mended, and so keeps the answers that were given for that.
import { isSuperseded } from "../shared/api.js";

/** Such as "hours (2).csv" or "hours fixed.xlsx" after "hours.csv". */
function haveOneName(one, other) {
  const [a, b] = [one, other].map((name) => name.replace(/\.\w+$/, "").toLowerCase());
  return a.startsWith(b) || b.startsWith(a);
}

/** Numbered accounts are in any ledger, so its start must be the same too. */
function areOneLedger(before, now) {
  if (!before?.members || !now?.members) return false;
  const names = new Set(before.members.name);
  const common = now.members.name.filter((name) => names.has(name)).length;
  const start = ({ members }) => members.first_trade.filter(Boolean).sort()[0];
  return (
    2 * common >= Math.max(names.size, now.members.name.length) && start(before) === start(now)
  );
}

async function readWithWhatFits(current, signal) {
  try {
    return await current.read(signal);
  } catch (error) {
    if (error.code !== "bad_merge") throw error;
  }
  await current.dropMendedMerges(signal);
  return current.read(signal);
}

/** `last` has the `name` of the file before, and what was `found` in it. */
export async function readAfter(last, current, forget, signal) {
  const isNamedSo = haveOneName(last.name, current.file.name);
  try {
    const shown = await readWithWhatFits(current, signal);
    if (isNamedSo || areOneLedger(last.found, shown?.answer)) return shown;
  } catch (error) {
    if (isNamedSo || isSuperseded(error)) throw error;
  }
  forget();
  return current.read(signal);
}
