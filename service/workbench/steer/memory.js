// The last file of counts and its answers stay in this browser, for a reload and for next week.
import { keep, recall as recallAs } from "../shared/kept.js";

const MOST_BYTES = 2 ** 20;

const asText = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
const asBytes = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** `counts` has a `name`, its `bytes` and the `day` on which it was chosen. Says if it was kept. */
export function remember(counts, answers) {
  const fits = counts?.bytes.length <= MOST_BYTES;
  const kept = fits ? { ...counts, bytes: asText(counts.bytes) } : undefined;
  return keep("steering", { counts: kept, answers }) && fits;
}

export function recall() {
  try {
    const { counts, answers } = recallAs("steering");
    return { counts: counts && { ...counts, bytes: asBytes(counts.bytes) }, answers };
  } catch {
    return {};
  }
}
