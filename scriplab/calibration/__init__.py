"""From an export of balances to a game: reading the file, fitting groups, and judging the fit."""
