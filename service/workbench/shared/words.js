// The API's messages name its fields. Here they are put in the page's words.

const QUOTED = /(?<![\w'])'(?:[^'\\]|\\.)*'(?!\w)|"[^"]*"/g;
const MARK = /\ue000(\d+)\ue001/g;
const FOR_EVERY_VIEW = [
  [/This is required\. Add it\./g, "This is needed."],
  [/Narrow uncertainty/g, "Narrow the ranges"],
  [/because uncertainty leaves(.*)Widen it/g, "because the ranges leave$1Widen them"],
  [/parameter in uncertainty/g, "guess that has a range"],
  [/ Write \[low, high\]\./g, " Swap them."],
];

/** A label as a message quotes it, without its unit or symbol. */
export const quote = (label) => `“${label.replace(/ \(.*\)$/, "")}”`;

/** Labels by field name, from lists of specs. */
export const labelsOf = (...specs) =>
  Object.fromEntries(
    Object.entries(Object.assign({}, ...specs)).map(([name, { label }]) => [name, quote(label)]),
  );

/**
 * `labels` stand in for names: always for one like `signup_cost`, and for a plain word like `cap`
 * only where it is set. `phrases` are patterns with their replacements. `units`
 * gives the user's own names. What a message quotes is left as it is.
 */
export function wording({ labels = {}, phrases = [], units = () => ({}) }) {
  return (message) => {
    const kept = [];
    const keep = (text) => `\ue000${kept.push(text) - 1}\ue001`;
    const restore = (text) => text.replace(MARK, (_, place) => kept[place]);
    const label = (name) => (Object.hasOwn(labels, name) ? labels[name] : name);
    let text = message.replace(/[\ue000\ue001]/g, "").replace(QUOTED, keep);
    for (const [pattern, words] of [...FOR_EVERY_VIEW, ...phrases])
      text = text.replace(pattern, words);
    text = text
      .replace(/\b[a-z]+(?:_[a-z]+)+\b/g, label)
      .replace(/(?<=\b(?:set|raise|lower|name it as) )[a-z]+\b/gi, label)
      .replace(/(?<=^|\. )[a-z]/g, (letter) => letter.toUpperCase());
    return restore(withUnits(text, units()));
  };
}

/** Text with {credits} and the like filled in. */
export const withUnits = (text, units) =>
  text.replace(/\{(\w+)\}/g, (whole, name) => units[name] ?? whole);
