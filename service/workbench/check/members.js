// A ledger's members and their balances, to search and sort. Only a page of them is drawn at once.
import { causesOf } from "../shared/api.js";
import {
  actions,
  button,
  counted,
  element,
  figure,
  fill,
  hint,
  isolated,
  partsOf,
  table,
} from "../shared/dom.js";
import { amount, inWords } from "./words.js";

const [FIRST_PAGE, NEXT_PAGE] = [12, 100];
const collator = new Intl.Collator(undefined, { numeric: true });
const COLUMNS = {
  name: ["Member", (name) => element("span", { title: name }, isolated(name))],
  balance: [
    "Balance",
    (value) => element("span", value < 0 ? { className: "owes" } : {}, amount(value)),
  ],
  earned: ["Earned", amount],
  spent: ["Spent", amount],
  issued: ["From the issuer", amount],
  trades: ["Trades", figure],
  last_trade: ["Last trade", (day) => day || "never"],
};

const STROKED = { ł: "l", ø: "o", đ: "d", ı: "i", ß: "ss" };

/** Without case, accents, spaces or marks, which nobody types in a search as the file has them. */
const plainly = (name) =>
  name
    .toLowerCase()
    .normalize("NFKD")
    .replace(/[\p{M}\s'‘’ʼ`"“”.,‐-—-]/gu, "")
    .replace(/[łøđıß]/g, (letter) => STROKED[letter]);

/** `joined` has each `name` that now stands for an `other`. */
const rowsOf = (members, joined) =>
  members.name.map((name, place) => ({
    ...Object.fromEntries(Object.keys(members).map((key) => [key, members[key][place] ?? ""])),
    trades: members.sales[place] + members.purchases[place],
    plain: [name, ...joined.filter(({ other }) => other === name).map((each) => each.name)]
      .map(plainly)
      .join(" "),
  }));

export function membersPanel(section, saveAll) {
  const [search, save, problem, output] = partsOf(section, "input", "button", ".error", ".output");
  let [rows, sortedBy, isRising, most] = [[], "balance", false, FIRST_PAGE];
  let chosen, remark; // The first has the names of a finding, while only those are shown.

  function sortBy(column) {
    isRising = column === sortedBy ? !isRising : column === "name";
    sortedBy = column;
    draw();
    output.querySelector("[aria-sort] button").focus();
  }

  function inOrder(one, other) {
    const [a, b] = (isRising ? [one, other] : [other, one]).map((row) => row[sortedBy]);
    return typeof a === "number" ? a - b : collator.compare(a, b);
  }

  function restrict(names) {
    [chosen, most] = [names, FIRST_PAGE];
    draw();
  }

  function showMore() {
    most += NEXT_PAGE;
    draw();
    (output.querySelector(".actions button") ?? search).focus({ preventScroll: true });
  }

  function draw() {
    const sought = plainly(search.value);
    const isWanted = ({ name, plain }) => (chosen ? chosen.includes(name) : plain.includes(sought));
    const found = rows.filter(isWanted).sort(inOrder);
    const columns = Object.keys(COLUMNS).filter(
      (key) => key !== "issued" || rows.some((row) => row.issued),
    );
    const listed = table(
      "Members and their balances",
      columns.map((key) => button(COLUMNS[key][0], () => sortBy(key))),
      found.slice(0, most).map((row) => columns.map((key) => COLUMNS[key][1](row[key]))),
    );
    for (const row of listed.querySelectorAll("tr"))
      columns.forEach((key, place) => row.children[place].classList.add(key));
    const heading = listed.querySelectorAll("th")[columns.indexOf(sortedBy)];
    heading?.setAttribute("aria-sort", isRising ? "ascending" : "descending");
    const which = chosen ? " that the finding names" : sought && " found";
    const count = `Showing ${figure(Math.min(most, found.length))} of ${counted(found.length, "member")}${which}.`;
    fill(
      output,
      found.length > 0 && listed,
      Object.assign(hint(found.length ? count : "No such member is listed.", remark), {
        role: "status",
      }),
      actions(
        found.length > most && button("Show more", showMore),
        chosen && button("Show everyone", () => restrict()),
      ),
    );
  }

  search.oninput = () => restrict();
  save.onclick = async () => {
    [problem.textContent, save.disabled] = ["", true];
    try {
      await saveAll();
    } catch (error) {
      problem.textContent = causesOf(error)
        .map((each) => inWords(each))
        .join(" ");
    }
    save.disabled = false;
  };
  return {
    show({ members, accounts, notices }, unit, knowsBalances) {
      const merges = notices.filter(({ code }) => code === "names_merged");
      rows = rowsOf(
        members,
        merges.flatMap(({ values }) => values.pairs.map((each) => each.values)),
      );
      remark = [
        unit && ` Amounts are in ${unit}.`,
        !knowsBalances &&
          " The balances count only the rows of this file, so they may not be the true ones.",
        rows.length < accounts &&
          ` Of ${figure(accounts)} accounts, only the ${figure(rows.length)} furthest from 0 are listed and searched. The CSV has all.`,
      ];
      problem.textContent = "";
      restrict();
    },
    showOnly(names) {
      search.value = "";
      restrict(names);
      section.scrollIntoView();
      search.focus({ preventScroll: true });
    },
  };
}
