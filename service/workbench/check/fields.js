// What the page may have to ask about a file.
const choice = (label, choices, help) => ({
  label,
  help,
  isStacked: true,
  choices: { "": "As the file shows", ...choices },
});
const column = (label) => ({
  label,
  kind: "text",
  placeholder: "automatic",
  help: "Its heading, or its number from 1.",
});
const signed = { inputMode: "text", placeholder: "none" };

export const ABOUT_ANY = {
  kind: choice("Each row is", { ledger: "A transfer", calibration: "An account's balance" }),
  unit: {
    label: "Amounts are called",
    kind: "text",
    placeholder: "no name",
    maxLength: 20,
    help: "Such as hours. It changes only the wording.",
  },
};

const READING = {
  credit_limit: {
    label: "Overdraft limit",
    placeholder: "0",
    inputMode: "text",
    help: "How far below 0 a member may go, such as 10. With no limit, write none.",
  },
  decimal: choice("Decimal mark", {
    point: "A point: 1.5 is one and a half",
    comma: "A comma: 1,5 is one and a half",
  }),
  sheet: {
    label: "Sheet",
    kind: "text",
    placeholder: "automatic",
    help: "Its name or number, in a workbook.",
  },
};

export const OPTIONS = {
  ledger: {
    opening_balance: {
      label: "Starting balance",
      placeholder: "0",
      help: "What each member gets on joining, if the file has no row for it.",
    },
    credit_limit: READING.credit_limit,
    issuer: {
      label: "Issuing account",
      kind: "text",
      isStacked: true,
      placeholder: "none",
      help: "The account that makes the money, such as the co-op's own. Put semicolons between several.",
    },
    not_issuer: {
      label: "Ordinary member",
      kind: "text",
      isStacked: true,
      placeholder: "none",
      help: "A member who only looks as if they made the money. Put semicolons between several.",
    },
    merge: {
      label: "Join names",
      kind: "text",
      isStacked: true,
      placeholder: "none",
      help: "Write suggested, or two names of one member, as in Liz=Elizabeth. Put semicolons between several.",
    },
    skip_bad_rows: {
      label: "Bad rows",
      isStacked: true,
      choices: { "": "Stop and list them", true: "Leave them out" },
    },
    period: {
      label: "Count by the",
      choices: {
        "": "best fit",
        hour: "hour",
        day: "day",
        week: "week",
        month: "month",
        year: "year",
      },
    },
    since: {
      label: "Estimate from",
      kind: "text",
      type: "date",
      isStacked: true,
      help: "Such as the day after a change of policy. Earlier rows still count towards balances.",
    },
    cap: {
      label: "Cap on balances",
      placeholder: "none",
      help: "If your rules let nobody serve at or above some balance.",
    },
    providers: {
      label: "Members who can serve a request",
      placeholder: "plenty",
      help: "On average. The file cannot show requests that found nobody.",
    },
    payer_column: {
      ...column("Column of who pays"),
      help: "The one who was helped or served. Its heading, or its number from 1.",
    },
    payee_column: column("Column of who is paid"),
    date_column: column("Column of dates"),
    amount_column: column("Column of amounts"),
    date_order: choice("Order of dates", {
      "day-first": "Day first: 03/04 is 3 April",
      "month-first": "Month first: 03/04 is March 4",
      "year-first": "Year first",
    }),
    token_decimals: {
      label: "Token decimals",
      kind: "whole",
      placeholder: "automatic",
      help: "Raw amounts are divided by 10 to this power, often 18.",
    },
    ...READING,
  },
  calibration: {
    price: {
      label: "Price of one service",
      help: "A typical one, in the file's unit. If a sit costs 4 hours, it is 4.",
    },
    delta: {
      label: "Patience to assume (δ)",
      placeholder: "0.95",
      help: "0.99 looks about 100 requests ahead, and 0.9 about 10.",
    },
    max_balance: {
      ...signed,
      label: "Leave out balances above",
      help: "To leave out issuers and reserves.",
    },
    min_balance: {
      ...signed,
      label: "Leave out balances below",
      help: "To leave out issuers that are deep in debt.",
    },
    column: column("Column of balances"),
    ...READING,
  },
};
