// Numbers that are typed in words, such as "half an hour", rewritten in digits.
const COUNTS = "zero one two three four five six seven eight nine ten eleven twelve".split(" ");
const PARTS = { half: 2, third: 3, quarter: 4, fifth: 5, tenth: 10 };
const TIMES = { once: 1, twice: 2, double: 2, triple: 3 };

const oneOf = (words) => `(${words.join("|")})\\b`;
const COUNT = new RegExp(`\\b${oneOf(COUNTS)}`, "gi");
const PART = new RegExp(`^(?:(?:a|1)[ -])?${oneOf(Object.keys(PARTS))}(?: of)?(?: an?\\b)?`, "i");
const TIME = new RegExp(`^${oneOf(Object.keys(TIMES))}`, "i");
// Unless it is a share, this is as likely to be three months.
const A_QUARTER = /^(a|1) quarter$/i;

export function inDigits(text, isAShare) {
  const counted = text.replace(COUNT, (word) => COUNTS.indexOf(word.toLowerCase()));
  const isAPeriod = !isAShare && A_QUARTER.test(counted);
  return counted
    .replace(PART, (all, word) => (isAPeriod ? all : `1/${PARTS[word.toLowerCase()]}`))
    .replace(TIME, (word) => `${TIMES[word.toLowerCase()]} times`)
    .replace(/^(\d+) and a half\b/i, "$1 1/2")
    .replace(/^an? (?=[a-z])/i, "1 ");
}
