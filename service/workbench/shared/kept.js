// What this browser keeps. A tab finds its own again after a reload, and a new tab the latest of any.
const STORES = ["sessionStorage", "localStorage"];

/** Without a value, it is forgotten. Says whether it was kept: storage may be off, or full. */
export function keep(name, value) {
  const kept = STORES.map((store) => {
    try {
      if (value === undefined) window[store].removeItem(`scriplab ${name}`);
      else window[store].setItem(`scriplab ${name}`, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  });
  return kept.some(Boolean);
}

export function recall(name) {
  for (const store of STORES)
    try {
      const value = JSON.parse(window[store].getItem(`scriplab ${name}`));
      if (value !== null) return value;
    } catch {
      // The next store may have it.
    }
}
