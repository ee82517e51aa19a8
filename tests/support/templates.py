"""The templates of notices, and values that fill them."""

from scriplab.core.notice import TEMPLATES
from scriplab.core.wording import SLOT
from service.catalogue import SECTIONS, templates_of

API_NAME = r"\b(?!max_(?!balance))[a-z]+(?:_[a-z]+)+\b|\b(?:alpha|gamma|delta|m|uncertainty)\b|/v1/"
EVERY_TEMPLATE = [each for module in SECTIONS.values() for each in templates_of(module)]


def formats_in(text):
    """By the name of each value."""
    formats = {}
    for slot in SLOT.finditer(text):
        if slot["value"]:
            formats[slot["value"]] = slot["format"] or ""
        formats |= formats_in(slot["passage"] or "")
    return formats


def sample(template):
    return template(**{name: _value(spec) for name, spec in formats_in(template.text).items()})


def _value(spec):
    if spec == "more":
        return [TEMPLATES["remove_it"]()]
    if "|" in spec:
        return [_value(spec.partition("|")[0])] * 2
    return {"quoted": "x", "brief": "x", "types": ["x", "y"], "field": "x", "02X": 17}.get(spec, 7)
