"""A network's design: the policy to ship beside today's, who gains by it, and what breaks it."""

from collections.abc import Callable, Iterator

from scriplab import (
    InvalidInputError,
    LeverChange,
    NetworkAdvice,
    NetworkAdviceRequest,
    NetworkEquilibrium,
    Notice,
)
from scriplab.core.notice import uncoded
from scriplab.network.levers import LEVERS
from service.notices import Say
from service.presentation.draft import Draft, grave, table, warnings_in, with_code
from service.presentation.figures import percent, type_names
from service.presentation.network_course import add_launch, crashes_in
from service.presentation.network_grants import add_grants
from service.presentation.network_inputs import add_guesses, network_voice, title_of
from service.presentation.network_state import (
    CRASHES,
    add_balances,
    add_today,
    leavers_debts,
    mean_balance,
    members_of,
    written_off,
)
from service.presentation.options import Doubt
from service.presentation.parts import Presentation
from service.presentation.reader import Reader
from service.presentation.units import Units

_IN_THE_FIGURES = ("today_serves", "set_these")
_AN_ASIDE = "account_is_worth"
_ABOUT_TODAY = (
    *("today_has_crashed", "if_it_still_runs", "a_guess_is_wrong", "a_source_is_missing"),
    "steering_needs_no_guess",
    *("own_grant_crashes", "own_grant_is_unsafe", "own_grant_is_farmed"),
)
_NO_CHANGE = ("no_single_change", "safe_at_a_loss")
_SELDOM, _MOST_TYPES_RANKED = 0.5, 3
_WORTH_WEIGHING = 0.02  # between the shares served by count and by price
_OTHER_MONEY = 1.1  # a ratio of what users can spend
_TERMS = (
    "At rest: Once balances have settled. Welfare: What a user receives, less what serving costs "
    "them. Crash: Trade stops, mostly because users hold so much that they no longer serve."
)


def present_design(
    request: NetworkAdviceRequest, advice: NetworkAdvice, reader: Reader
) -> Presentation:
    return _Design(request, advice, reader).presented()


class _Design:
    def __init__(self, request: NetworkAdviceRequest, advice: NetworkAdvice, reader: Reader):
        self.request, self.advice, self.reader = request, advice, reader
        self.network, self.units = request.network, Units(reader.options)
        self.today, self.state = advice.today, advice.at_recommended_policy
        policy = advice.recommended_policy or self.network.policy
        self.shipped = self.network.model_copy(update={"policy": policy})
        named = filter(None, (each.values.get("parameter") for each in advice.summary_notices))
        titles = {name: title_of(name, self.network, self.units) for name in named}
        self.draft = Draft("Design of a network", network_voice(reader, titles))
        self.members, self.names = members_of(self.network), type_names(self.network.names)
        self.rules = [
            name
            for name, lever in LEVERS.items()
            if name in request.levers or getattr(policy, name) != lever.usual
        ]
        self.moved = [
            name
            for name in self.rules
            if name in request.levers and (not self.today or len({*self._rule(name)}) > 1)
        ]

    def presented(self) -> Presentation:
        advice, draft, state, units = self.advice, self.draft, self.state, self.units
        said = [*advice.summary_notices, *advice.notices]
        about_today = with_code(said, *_ABOUT_TODAY)
        about_today += [each for each in said if each.context == "at_todays_policy"]
        of_the_policy = [
            *(state.notices if state else ()),
            *(each for each in said if not each.context and each not in about_today),
        ]
        self._check_the_simulation()
        self._add_decision(of_the_policy)
        self._add_low_launch()
        self._add_policies()
        if self.today:
            add_today(draft, self.network, self.today, units, about_today)
            self._add_changes(self.today)
        if state:
            add_balances(draft, self.shipped, state, units, "Under the policy to ship")
        add_grants(draft, self.network, advice, units)
        if state:
            add_launch(draft, self.reader.beside, self.shipped, state, units)
        levers = ", ".join(map(self._lever, self.request.levers))
        free = f"Levers, which are the rules that may change: {levers}."
        add_guesses(draft, self.network, advice.uncertainty, units, free)
        meanings = [f"{LEVERS[name].label}: {LEVERS[name].meaning}" for name in self.rules]
        draft.add("terms", "grounds", "Terms", footnote=" ".join([*meanings, _TERMS]))
        rest = [n for n in of_the_policy if n not in advice.summary_notices or n.code == _AN_ASIDE]
        decision, is_grave = self._decision()
        return draft.done(decision, rest, is_grave)

    def _lever(self, name: str) -> str:
        label, (low, high) = LEVERS[name].label.lower(), self.advice.bounds[name]
        if high is None and name not in self.request.bounds:
            return label
        most = "" if high is None else f" to {self.units.rule(name, high)}"
        return f"{label} (from {self.units.rule(name, low)}{most})"

    def _add_low_launch(self) -> None:
        low, policy = self.advice.launch_policy, self.shipped.policy
        if low and (rules := self.units.changes(policy, low)):
            said = (
                f"If you will steer, launch lower: {rules}. Each week's counts then show how far "
                "to raise the money, however wrong these guesses are."
            )
            if self.today:
                said += " If it is running already, keep today's policy, and steer from there."
            self.draft.add("launch", "decision", paragraphs=[said])

    def _check_the_simulation(self) -> None:
        if beside := self.reader.beside:
            network = getattr(beside.request, "network", None)
            resized = network and network.model_copy(update={"users": self.network.users})
            is_the_same = resized and resized.model_dump() == self.shipped.model_dump()
            if (
                not (is_the_same and self.state)
                or beside.request.changes
                or beside.request.steer_every
            ):
                raise InvalidInputError(Say.simulation_of_another_policy(), ("simulation",))

    def _rule(self, name: str) -> tuple[str, str]:
        """Today's, and that to ship."""
        networks = self.network, self.shipped
        now, then = (self.units.rule(name, getattr(each.policy, name)) for each in networks)
        return now, then

    def _decision(self) -> tuple[str, bool]:
        if not self.state:
            return "No policy is safe to ship.", True
        if self.reader.beside and self.reader.beside.result.crashes.share:
            return "Do not ship this yet: it crashed in the simulation.", True
        if self._goes_against_the_ledger():
            return "Do not ship this yet: the ledger's check points another way.", True
        if self.reader.options.provisional:
            return "Do not ship this yet: it is in doubt.", True
        moves = [
            then if then == LEVERS["cap"].none else f"{LEVERS[name].label.lower()} {then}"
            for name in self.moved
            for then in [self._rule(name)[1]]
        ]
        return f"Ship this: {', '.join(moves)}." if moves else "Keep today's policy.", False

    def _goes_against_the_ledger(self) -> bool:
        """The ledger's check saw the real economy, and the design only a model of it."""
        advised, today, state = self.reader.options.advised, self.today, self.state
        if advised == "unknown" or not (today and state):
            return False
        if today.status == "crashed":
            return bool(advised != "withdraw")
        now, then = (mean_balance(self.network, s) - s.lowest_balance for s in (today, state))
        return bool(now > _OTHER_MONEY * then if advised == "issue" else then > _OTHER_MONEY * now)

    def _add_decision(self, notices: list[Notice]) -> None:
        draft, state, figures = self.draft, self.state, {}
        if state:
            figures = {LEVERS[name].title: self._rule(name)[1] for name in self.moved}
            figures["Requests served"] = percent(state.service_rate)
        given = [
            uncoded(each.message).model_copy(update={"level": each.level})
            if isinstance(each, Doubt)
            else uncoded(each)
            for each in self.reader.options.doubts
        ]
        # Where there is no policy, the notes say what would give one.
        doubts = grave(notices) if state else warnings_in(self.advice.summary_notices)
        doubts = [each for each in doubts if each.code not in (*_ABOUT_TODAY, *_IN_THE_FIGURES)]
        draft.add(
            "decision",
            "decision",
            figures=figures,
            paragraphs=[" ".join(self._outcome())],
            notices=draft.shown([*given, *doubts]),
            points=self._reasons(state) if state else (),
        )

    def _outcome(self) -> Iterator[str]:
        today, state, beside = self.today, self.state, self.reader.beside
        if beside and beside.result.crashes.share:
            yield f"From a launch, {crashes_in(beside.result, self.units)}"
        if state:
            weighed = f", or {percent(state.volume_rate)} weighed by price"
            served = f"{percent(state.service_rate)} of requests{weighed * _differs(state)}"
            yield f"By the model, the policy to ship serves {served}."
        if today and today.status == "crashed":
            yield f"Today's policy {CRASHES}."
        elif today:
            yield f"Today's policy serves {percent(today.service_rate)}."

    def _reasons(self, state: NetworkEquilibrium) -> Iterator[str]:
        yield from (
            n.text for n in self.draft.shown(with_code(self.advice.notices, "rests_on_a_bound"))
        )
        if (rates := state.service_rate_by_price) and min(rates) < _SELDOM:
            price = self.units.amount(self.network.prices[rates.index(min(rates))].credits)
            yield f"Only {percent(min(rates))} of the requests that cost {price} are served."
        for each in self.advice.summary_notices:
            if each.level == "note" and each.code not in (
                *_IN_THE_FIGURES,
                *_ABOUT_TODAY,
                _AN_ASIDE,
            ):
                yield self.draft.voice(each)

    def _add_policies(self) -> None:
        if not self.state:
            given = ([LEVERS[name].title, self._rule(name)[0]] for name in self.rules)
            rules = table(["Policy", "As given"], given)
            self.draft.add("policy", "figures", "The whole policy", table=rules)
            return
        states = {"Today": self.today, "To ship": self.state}
        shown = {title: state for title, state in states.items() if state}
        rows = [[LEVERS[name].title, *self._rule(name)[-len(shown) :]] for name in self.rules]
        for place, (title, write) in enumerate(self._figures([*shown.values()]).items()):
            # A crashed policy has no figures: its operator may know that the network still runs.
            blank = "" if place else CRASHES
            rows.append(
                [title, *(write(s) if s.status == "active" else blank for s in shown.values())]
            )
        fields = self.shipped.policy.model_dump(exclude_defaults=True).items()
        in_a_file = f"In a file: {', '.join(f'{name} = {value:.12g}' for name, value in fields)}"
        self.draft.add(
            "policy",
            "figures",
            "The whole policy",
            table=table(["Policy", *shown], rows, [*map(self.rules.index, self.moved)]),
            footnote=self.reader.at_a_terminal and in_a_file,
        )

    def _figures(
        self, states: list[NetworkEquilibrium]
    ) -> dict[str, Callable[[NetworkEquilibrium], str]]:
        units = self.units
        figures: dict[str, Callable[[NetworkEquilibrium], str]] = {
            "Requests served": lambda state: percent(state.service_rate),
            "Served, weighed by price": lambda state: percent(state.volume_rate),
            "Could not pay": lambda state: percent(state.failed_for_money),
            "Found nobody": lambda state: percent(state.failed_for_volunteer),
            "Mean balance at rest": lambda state: units.roughly(mean_balance(self.network, state)),
            f"Welfare per user and {units.period}": lambda state: units.roughly(state.welfare),
        }
        if not any(map(_differs, states)):
            del figures["Served, weighed by price"]
        if any(state.written_off is not None for state in states):
            figures[leavers_debts(units)] = lambda state: written_off(self.network, state, units)
        return figures

    def _add_changes(self, today: NetworkEquilibrium) -> None:
        apart = self.members if 1 < len(self.members) <= _MOST_TYPES_RANKED else []

        def figures(state: LeverChange | NetworkEquilibrium) -> list[str]:
            by_type = (percent((state.service_rate_by_type or [])[t]) for t in apart)
            return [percent(state.service_rate), *by_type, self.units.rough_number(state.welfare)]

        headings = ["All served", *(self.names[t] for t in apart), f"Welfare ({self.units.name})"]
        rows = []
        for place, change in enumerate(self.advice.changes, 1):
            now, then = self._rule(change.lever)[0], self.units.rule(change.lever, change.value)
            move = f"{place}. {LEVERS[change.lever].label}: {then} (today {now})"
            loses = f", worse for {', '.join(type_names(change.losers))}" * bool(change.losers)
            rows.append([move + loses, *figures(change)])
        if rows and today.status == "active":
            rows.append(["Today", *figures(today)])
        elif rows:
            rows.append([f"Today: {CRASHES}", *[""] * len(headings)])
        self.draft.add(
            "changes",
            "figures",
            "One change at a time, the best first",
            notices=self.draft.shown(with_code(self.advice.notices, *_NO_CHANGE)),
            paragraphs=[
                "No lever alone is safe and does better." * (not rows and self.advice.is_complete)
            ],
            table=table(["Change", *headings], rows),
        )


def _differs(state: NetworkEquilibrium) -> bool:
    return abs(state.volume_rate - state.service_rate) >= _WORTH_WEIGHING
