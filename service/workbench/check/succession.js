// Whether a file is the last one, mended or grown, and so keeps the answers that were given for that.
import { isSuperseded } from "../shared/api.js";

const A_VERSION = /([\W_]+(\(\d\)|v\d+|copy|new|fixed|mended|corrected|final))*\.\w+$/i;

/** Such as "hours (2).csv" or "hours fixed.xlsx" after "hours.csv", but not "hours north.csv". */
const haveOneName = (...names) =>
  new Set(names.map((name) => name.replace(A_VERSION, "").toLowerCase())).size === 1;

/** What a ledger is known by. */
export const marksOf = ({ members } = {}) =>
  members && { names: members.name, start: members.first_trade.filter(Boolean).sort()[0] };

/** Numbered accounts are in any ledger, so its start or its file's name must be the same too. */
function areOneLedger(before, now, isNamedSo) {
  if (!before || !now) return isNamedSo;
  const names = new Set(before.names);
  const common = now.names.filter((name) => names.has(name)).length;
  const hasItsMembers = 2 * common >= Math.max(names.size, now.names.length);
  return hasItsMembers && (isNamedSo || before.start === now.start);
}

async function readWithWhatFits(current, signal) {
  for (;;)
    try {
      return await current.read(signal);
    } catch (error) {
      if (error.code !== "bad_merge" || !(await current.dropMendedMerges(error, signal)))
        throw error;
    }
}

/** `last` has the `name` of the file before, and its `marks`. */
export async function readAfter(last, current, forget, signal) {
  const isNamedSo = haveOneName(last.name, current.file.name);
  try {
    const shown = await readWithWhatFits(current, signal);
    if (areOneLedger(last.marks, marksOf(shown?.answer), isNamedSo)) return shown;
  } catch (error) {
    const mayBeIt = isNamedSo && error.code !== "no_such_column";
    if (mayBeIt || isSuperseded(error) || error.status >= 500) throw error;
  }
  forget();
  return current.read(signal);
}
