"""Numbers as a ledger's messages write them."""


def figure(amount: float, digits: int = 6) -> str:
    rounded = float(f"{amount:.{digits}g}")
    return f"{rounded:,.15g}"
