"""Every template, for the page to fill and for the manual to list."""

import importlib
import json
import re

from scriplab.core.notice import TEMPLATES, Template
from scriplab.core.wording import SLOT
from scriplab.network.levers import LEVERS
from service import phrases

_OF_A_LEVER = ("label", "title", "unit", "form", "none", "usual", "least", "meaning")
SECTIONS = {
    "Any input": "scriplab.core.notices",
    "Networks": "scriplab.network.notices",
    "Simulating a network": "scriplab.network.simulation.notices",
    "Steering's reasons": "scriplab.helm.notices",
    "Steering's counts": "scriplab.steering.notices",
    "Files": "scriplab.files.notices",
    "Reading a ledger": "scriplab.ledger.reading.notices",
    "A ledger's report": "scriplab.ledger.notices",
    "Calibration": "scriplab.game.calibration.notices",
    "Games": "scriplab.game.notices",
    "Simulating a game": "scriplab.game.simulation.notices",
    "Any simulation": "scriplab.runs.notices",
    "Jobs": "workers.notices",
    "Requests": "service.notices",
    "The Python client": "scriplab.client.notices",
}


def templates_of(module: str) -> list[Template]:
    own = vars(importlib.import_module(module).Say).values()
    return [each for each in own if isinstance(each, Template)]


def as_a_script() -> bytes:
    templates = [each for module in SECTIONS.values() for each in templates_of(module)]
    by_code = {t.code: {"kind": t.kind, "text": t.text} for t in [*templates, TEMPLATES["uncoded"]]}
    levers = {
        name: {part: getattr(each, part) for part in _OF_A_LEVER} for name, each in LEVERS.items()
    }
    shared = (
        f"export const {name} = {json.dumps(value)};\n"
        for name, value in (vars(phrases) | {"LEVERS": levers}).items()
        if name.isupper() and not name.startswith("_")
    )
    return f"export default {json.dumps(by_code)};\n{''.join(shared)}".encode()


def as_markdown() -> str:
    return "\n".join(
        f"## {title}\n\n| code | is | says |\n| --- | --- | --- |\n"
        + "".join(map(_row, templates_of(module)))
        for title, module in SECTIONS.items()
    )


def _row(template: Template) -> str:
    kind: str = template.level if template.kind == "warning" else template.kind
    if template.kind in ("advice", "assumption") and template.level != "note":
        kind = f"{kind}, {template.level}"
    return f"| `{template.code}` | {kind} | {_shown(template.text, template.limit)} |\n"


def _shown(text: str, limit: str) -> str:
    def shown(slot: re.Match[str]) -> str:
        if slot["value"] == "limit" and limit:
            return f"`{limit}`"
        if slot["value"]:
            return f"{' ' if slot['format'] == 'more' else ''}{{{slot['value']}}}"
        return slot[0] if slot["field"] else _shown(slot["passage"] or slot["word"], limit)

    return SLOT.sub(shown, text)
