"""Whether a network's policy is safe: the verdict, its margin, and the worst case."""

from scriplab import NetworkCheck, NetworkCheckRequest
from service.presentation.draft import Draft, table
from service.presentation.figures import percent
from service.presentation.network_inputs import add_guesses, network_voice, title_of, value_of
from service.presentation.parts import Presentation
from service.presentation.reader import Reader
from service.presentation.units import Units

_TIGHTEST = {
    "crash": "The money that users will hold",
    "launch": "Users who still serve at the grant",
    "cap": "Room under the cap",
    "volunteers": "Enough volunteers",
    "farming": "The worth of a second account",
    "drain": "Money that lasts",
    "service": "The least share served",
}


def present_check(
    request: NetworkCheckRequest, check: NetworkCheck, reader: Reader
) -> Presentation:
    draft, units = Draft("Check of a policy", network_voice(reader)), Units(reader.options)
    figures = {
        "Tightest condition": _TIGHTEST[check.tightest],
        "Its margin": f"{check.margin:+.1%}",
        "Requests served, as guessed": percent(check.service_rate),
    }
    draft.add("decision", "decision", figures=figures)
    worst = (
        [title_of(name, request.network, units), value_of(name, value, units)]
        for name, value in check.worst_case.items()
    )
    draft.add("worst", "figures", "The worst case", table=table(["Guess", "Value"], worst))
    add_guesses(draft, request.network, check.uncertainty, units)
    decision = "This policy is safe." if check.safe else "This policy is not safe."
    return draft.done(decision, check.notices, not check.safe)
