"""The report on a network's design: the policy to ship beside today's, and who gains by it."""

from collections.abc import Callable, Iterator

from scriplab import NetworkAdvice, NetworkAdviceRequest, NetworkEquilibrium, Notice
from scriplab.network.design.advice_models import LeverChange
from service.phrases import CRASHES, RULES, WORTH_WEIGHING
from service.report import charts
from service.report.charts import Axis, Line, Mark
from service.report.figures import named, percent
from service.report.inputs import MOST_TYPES, about_other_types
from service.report.layout import (
    bullets,
    decision,
    document,
    grounds,
    notice_list,
    paragraph,
    part,
    section,
    side_by_side,
    strong,
    table,
)
from service.report.markup import Content, Markup
from service.report.network_inputs import (
    guesses_of_a_type,
    guesses_of_the_whole,
    network_inputs,
    title_of,
)
from service.report.network_terms import terms
from service.report.options import NetworkReportOptions
from service.report.units import Units, lever_name
from service.report.voice import Voice, assumptions_in, warnings_in

# The headline and the tables say these.
_IN_THE_FIGURES = ("today_serves", "today_has_crashed", "set_these", "own_grant_crashes")
# A warning that bears on the decision, and a sentence of the advice that does not.
_PART_OF_THE_DECISION, _AN_ASIDE = "only_with_other_levers", "account_is_worth"
# These qualify what the decision says of today's policy, so they follow it.
_ABOUT_TODAY = ("if_it_still_runs", "may_not_last")
_FEWEST_POINTS, _MOST_TYPES_RANKED, _SELDOM = 3, 3, 0.5


def network_report(
    request: NetworkAdviceRequest, advice: NetworkAdvice, options: NetworkReportOptions
) -> str:
    return _Design(request, advice, options).document()


def network_voice(units: Units, own_fields: dict[str, str]) -> Voice:
    guesses = guesses_of_a_type(units) | guesses_of_the_whole(units)
    fields = {name.removeprefix("policy."): each.quoted for name, each in guesses.items()}
    fields |= {
        "grant": "the grant",
        "cap": "the cap",
        "levers": "“Levers”",
        "crash_grant": "the crash",
        "safe_grant": "the safe range",
    }
    words = {"credits": units.name, "periods": units.periods, "your": "today's"}
    return Voice(fields | own_fields, words, units.in_a_notice)


class _Design:
    def __init__(
        self, request: NetworkAdviceRequest, advice: NetworkAdvice, options: NetworkReportOptions
    ) -> None:
        self.request, self.advice, self.options = request, advice, options
        self.network, self.units = request.network, Units(options)
        key = advice.matters_most
        titles = {key.parameter: title_of(key.parameter, self.network, self.units)} if key else {}
        self.voice = network_voice(self.units, titles)
        self.members = [t for t, kind in enumerate(self.network.types) if not kind.farms]
        states = {"Today": advice.today, "To ship": advice.at_recommended_policy}
        self.states = {name: state for name, state in states.items() if state}
        self.is_flat = any(each.code == "grant_sets_no_money" for each in advice.notices)
        self.active = {name: s for name, s in self.states.items() if s.status == "active"}

    def document(self) -> str:
        advice, state = self.advice, self.advice.at_recommended_policy
        doubts = self._doubts()
        assumed = assumptions_in([*advice.notices, *(state.notices if state else ())])
        return document(
            self.options,
            "Design of a network",
            decision(
                self._headline(),
                bullets([strong("Doubt: "), each] for each in self.options.doubts),
                paragraph(self._outcome()),
                bullets(self._reasons()),
                notice_list((each for each in doubts if each.level == "danger"), self.voice),
                is_bad=not state or self.options.provisional,
            ),
            section(
                "The figures behind it",
                self._policies(),
                self._by_type(),
                side_by_side(self._served(), self._grants()),
                self._about_the_crash(),
                self._changes(),
            ),
            grounds(
                part("The guesses", network_inputs(self.request, advice.uncertainty, self.units)),
                part(
                    "Warnings", notice_list((d for d in doubts if d.level != "danger"), self.voice)
                ),
                part("Assumptions", bullets(dict.fromkeys(map(self.voice, assumed)))),
            ),
        )

    def _rule(self, name: str) -> tuple[str, str]:
        """Today's, and that to ship."""
        policies = self.network.policy, self.advice.recommended_policy or self.network.policy
        now, then = (self.units.rule(name, getattr(policy, name)) for policy in policies)
        return now, then

    def _headline(self) -> str:
        if not self.advice.recommended_policy:
            return "No policy is safe to ship."
        if self.options.provisional:
            return "Do not ship this yet: it is in doubt."
        rules = {name: self._rule(name) for name in RULES if name in self.request.levers}
        moved = [
            f"{lever_name(name).lower()} {then}" if then != "no cap" else then
            for name, (now, then) in rules.items()
            if now != then or not self.advice.today
        ]
        return f"Ship this: {', '.join(moved)}." if moved else "Keep today's policy."

    def _outcome(self) -> Content:
        today, state = self.advice.today, self.advice.at_recommended_policy
        said: list[Content] = []
        if state:
            served = strong(percent(state.service_rate))
            said += ["By the model, the policy to ship serves ", served, " of requests"]
            if _is_worth_weighing(state):
                said.append(f", or {percent(state.volume_rate)} weighed by price")
            said += [". At rest the mean balance is ", strong(self._mean_balance(state)), ". "]
        if today and today.status == "crashed":
            said.append(f"Today's policy {CRASHES}.")
        elif today:
            said += ["Today's policy serves ", strong(percent(today.service_rate)), "."]
        for each in (*self.advice.summary_notices, *(today.notices if today else ())):
            if each.code in _ABOUT_TODAY:
                label = f" {each.level.capitalize()} about today's policy: "
                said += [strong(label), self.voice(each)]
        return said

    def _reasons(self) -> Iterator[str]:
        yield from (self.voice(n) for n in self.advice.notices if n.code == _PART_OF_THE_DECISION)
        for each in self.advice.summary_notices:
            if each.code not in (*_IN_THE_FIGURES, *_ABOUT_TODAY, _AN_ASIDE):
                yield self.voice(each)
        state = self.advice.at_recommended_policy
        if state and (rates := state.service_rate_by_price) and min(rates) < _SELDOM:
            price = self.units.amount(self.network.prices[rates.index(min(rates))].credits)
            yield f"Only {percent(min(rates))} of the requests that cost {price} are served."

    def _doubts(self) -> list[Notice]:
        """Those of the advice, and of the two policies that are shown in place of any other."""
        advice, told = self.advice, [each.code for each in self.advice.summary_notices]
        own = warnings_in(advice.notices, *_IN_THE_FIGURES, _PART_OF_THE_DECISION, *told)
        state = advice.at_recommended_policy
        return [
            *(warnings_in(state.notices) if state else ()),
            *(each for each in own if not each.context),
            *(each for each in advice.summary_notices if each.code == _AN_ASIDE),
        ]

    def _mean_balance(self, state: NetworkEquilibrium) -> str:
        shares, balances = self.network.fractions, state.mean_balance or []
        held = sum(shares[t] * (balances[t] or 0) for t in self.members)
        return self.units.roughly(held / sum(shares[t] for t in self.members))

    def _figures(self) -> Iterator[list[Content]]:
        """A crashed policy has none: its operator may know that the network still runs."""
        writers: dict[str, Callable[[NetworkEquilibrium], str]] = {
            "Requests served": lambda state: percent(state.service_rate)
        }
        if any(map(_is_worth_weighing, self.active.values())):
            writers["Served, weighed by price"] = lambda state: percent(state.volume_rate)
        writers |= {
            "Could not pay": lambda state: percent(state.failed_for_money),
            "Found nobody": lambda state: percent(state.failed_for_volunteer),
            "Mean balance at rest": self._mean_balance,
            f"Welfare per user and {self.units.period}": lambda s: self.units.roughly(s.welfare),
        }
        for place, (title, write) in enumerate(writers.items()):
            blank = "" if place else CRASHES
            if self.active or not place:
                yield [
                    title,
                    *(write(s) if n in self.active else blank for n, s in self.states.items()),
                ]

    def _policies(self) -> Markup | None:
        policy, levers = self.network.policy, self.request.levers
        if not self.states:
            used = (n for n, rule in RULES.items() if getattr(policy, n) != rule.get("usual"))
            given = ([RULES[name]["name"], self._rule(name)[0]] for name in used)
            return table(["Policy", "As given"], given)
        shown = [n for n in RULES if n in levers or getattr(policy, n) != RULES[n].get("usual")]
        rows: list[list[Content]] = []
        for name in shown:
            now, then = self._rule(name)
            cells = {"Today": now, "To ship": then if now == then else strong(then)}
            rows.append([RULES[name]["name"], *(cells[column] for column in self.states)])
        today = self.advice.today
        remarks = warnings_in(today.notices, "small_network", *_ABOUT_TODAY) if today else []
        return part(
            "The whole policy",
            table(["Policy", *self.states], [*rows, *self._figures()]),
            terms(shown),
            bullets(["Today: ", self.voice(n)] for n in remarks if n.level != "note"),
        )

    def _served(self) -> Markup | None:
        members, colours = self.members[:MOST_TYPES], {"Today": charts.GREY, "To ship": charts.BLUE}
        series = [
            Line(name, (), [rates[t] for t in members], colours[name], is_filled=True)
            for name, state in self.active.items()
            if (rates := state.service_rate_by_type)
        ]
        names = [self.network.names[t] for t in members]
        title = "Requests served, by type"
        if len(series) == 1:
            title += f" ({series[0].name.lower()})"
        return charts.share_bars(title, names, series) if series else None

    def _by_type(self) -> Markup | None:
        def cell(field: str, t: int) -> str:
            write = self.units.rough_number if field in ("earnings", "mean_balance") else percent
            return "\u00a0→\u00a0".join(
                write(_of_a_type(s, field, t)) for s in self.active.values()
            )

        if not self.active:
            return None
        columns = {
            "Served": "service_rate_by_type",
            f"Earns ({self.units.name} per {self.units.period})": "earnings",
            f"Holds ({self.units.name})": "mean_balance",
            "Willing to serve": "volunteering",
        }
        rows = (
            [named(self.network.names[t]), *(cell(field, t) for field in columns.values())]
            for t in self.members[:MOST_TYPES]
        )
        return part(
            f"Who is served, and who can earn ({' → '.join(self.active).lower()})",
            table(["Type", *columns], rows),
            about_other_types(len(self.members)),
        )

    def _changes(self) -> Markup | None:
        today, changes = self.advice.today, self.advice.changes
        if not (today and changes):
            return None
        apart = self.members if 1 < len(self.members) <= _MOST_TYPES_RANKED else []
        titles: list[Content] = []
        for place, change in enumerate(changes, 1):
            now, then = self._rule(change.lever)[0], self.units.rule(change.lever, change.value)
            move = f"{then}, as today" if now == then else [strong(then), f" (today {now})"]
            titles.append([f"{place}. {lever_name(change.lever)}: ", move])

        def figures(state: LeverChange | NetworkEquilibrium) -> list[str]:
            by_type = (percent(_of_a_type(state, "service_rate_by_type", t)) for t in apart)
            return [percent(state.service_rate), *by_type, self.units.rough_number(state.welfare)]

        names = (named(self.network.names[t]) for t in apart)
        columns = ["All served", *names, f"Welfare ({self.units.name})"]
        rows = [[title, *figures(each)] for title, each in zip(titles, changes, strict=True)]
        if "Today" in self.active:
            rows.append(["Today", *figures(today)])
        else:
            rows.append([f"Today: {CRASHES}", *[""] * len(columns)])
        return part("One change at a time, the best first", table(["Change", *columns], rows))

    def _grants(self) -> Markup | None:
        advice, units = self.advice, self.units
        if self.is_flat or len(advice.curve.grant) < _FEWEST_POINTS:
            return None
        marks = [
            Mark(name, units.size(grant), colour, dash)
            for name, grant, colour, dash in (
                ("Today", self.network.policy.grant, charts.INK, None),
                ("Safe up to", advice.safe_grant, charts.GREEN, charts.DASHED),
                ("Crash", advice.crash_grant, charts.RED, charts.DOTTED),
            )
            if grant
        ]
        grants, welfare = (
            [*map(units.size, c)] for c in (advice.curve.grant, advice.curve.welfare)
        )
        return charts.line_chart(
            "Welfare against the grant",
            Axis(f"Grant ({units.name})"),
            Axis(f"{units.name} per user and {units.period}"),
            [Line("Welfare", grants, welfare)],
            marks,
        )

    def _about_the_crash(self) -> Markup | None:
        crash, safe = self.advice.crash_grant, self.advice.safe_grant
        if not crash:
            return None
        if_off = f"only up to {self.units.amount(safe)}" if safe else "no grant"
        return paragraph(
            "With the other rules as they were given, the network crashes above a grant of "
            f"{self.units.amount(crash)}: users then have so much that they stop serving. If the "
            f"guesses are off, {if_off} is safe."
        )


def _is_worth_weighing(state: NetworkEquilibrium) -> bool:
    return abs(state.volume_rate - state.service_rate) >= WORTH_WEIGHING


def _of_a_type(state: object, field: str, place: int) -> float | None:
    values: list[float | None] = getattr(state, field)
    return values[place]
