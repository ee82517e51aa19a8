"""What a ledger's own counts show, the gravest first."""

from typing import get_args

from scriplab.core.notice import Level, Notice
from scriplab.ledger.health.activity import about_activity
from scriplab.ledger.health.community import Community
from scriplab.ledger.health.holdings import about_holdings
from scriplab.ledger.notices import Say

_FEWEST_PAYMENTS, _FEWEST_MEMBERS = 30, 5
_LITTLE_TRADE = 0.1  # of the transfers


def findings_of(
    community: Community,
    *,
    knows_balances: bool,
    knows_who_pays: bool,
    has_prices: bool,
    may_be_well: bool,
) -> list[Notice]:
    """`may_be_well` is false if something other than the counts speaks against a healthy ledger."""
    is_payment = community.book.is_payment
    payments, members = int(is_payment.sum()), int((community.trades > 0).sum())
    if payments < _FEWEST_PAYMENTS or members < _FEWEST_MEMBERS:
        return [Say.too_little_trade(payments=payments, members=members)]
    knows_balances &= knows_who_pays
    found = about_holdings(community, has_prices=has_prices) if knows_balances else []
    if is_with_issuers := payments < _LITTLE_TRADE * len(is_payment):
        # Members may then be busy with an issuer, such as a club's bar, and never trade.
        found.append(Say.mostly_with_issuers(payments=payments, transfers=len(is_payment)))
    else:
        found += about_activity(community, knows_who_pays=knows_who_pays)
    findings = sorted(filter(None, found), key=lambda each: get_args(Level).index(each.level))
    findings = [each for each in findings if not _repeats(each, findings)]
    if all(each.level == "note" for each in findings) and not is_with_issuers:
        say = Say.looks_healthy if knows_balances and may_be_well else Say.trade_of_late
        lately = community.payments_in(community.lately, community.end)
        findings.insert(
            0, say(members=community.is_active.sum(), payments=lately, days=community.days)
        )
    return findings


def _repeats(finding: Notice, findings: list[Notice]) -> bool:
    return finding.code == Say.members_only_earn.code and any(
        each.code == Say.credit_lies_idle.code
        and {*finding.values["names"]} <= {*each.values["names"]}
        for each in findings
    )
