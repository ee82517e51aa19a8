// The last file and its answers stay in this browser, for a reload, a second tab and next month.
import { keep, recall as recallAs } from "../shared/kept.js";

const MOST_BYTES = 2 ** 27;
const MOST_FILES = 4; // for as many tabs

/** Runs `act` on the store of files. A browser that has none gives nothing. */
function withFiles(act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("scriplab");
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const change = opening.result.transaction("files", "readwrite");
      const asked = act(change.objectStore("files"));
      change.oncomplete = () => resolve(asked.result);
      change.onabort = reject;
    };
  }).catch(() => undefined);
}

/** A copy that no longer changes with the file on disk, unless it is too large for that. */
export const copyOf = async (file) =>
  file.size > MOST_BYTES ? file : new File([await file.arrayBuffer()], file.name);

/** Gives the key under which it is kept, if it is. */
export async function keepFile(file) {
  if (file.size > MOST_BYTES) return undefined;
  const key = await withFiles((files) => files.put(file, Date.now()));
  const all = (await withFiles((files) => files.getAllKeys())) ?? [];
  for (const old of all.slice(0, -MOST_FILES)) await withFiles((files) => files.delete(old));
  return key;
}

/** `session` has the file's `key` and `name`, the `day` on which it came, and the answers. */
export const remember = (session) => keep("check", session);
export const recall = () => recallAs("check") ?? {};
export const fileAt = (key) => key && withFiles((files) => files.get(key));

export function forgetAll() {
  keep("check");
  return withFiles((files) => files.clear());
}
