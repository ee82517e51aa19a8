"""What a command calls the things that a notice names."""

FLAG_WORDS = {
    "curl": "",
    "read_as_transfers": "use scriplab ledger instead",
    "read_as_counts": "use scriplab steer instead",
    "read_as_balances": "for a file of balances, use scriplab calibrate instead",
}


def flag_of(name: str) -> str:
    return "--doubt" if name == "doubts" else f"--{name.replace('_', '-')}"
