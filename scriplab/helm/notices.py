"""The reasons for a move."""

from scriplab.core import notices
from scriplab.core.notice import Notice, advice, phrase


class Say(notices.Say):
    one_period = phrase("one <period>")
    some_periods = phrase("{count:,} <periods>")

    shares_seen = advice(
        "Lately, over {span}, {unpaid:.1%} of requests could not be paid. Of the "
        "rest, {unserved:.1%} found nobody."
    )
    too_few_periods = advice(
        "There are too few <periods> to tell a pattern from chance. Ask again after {more:,} more."
    )
    too_few_requests = advice(
        "Only {requests:,.0f} requests were made at today's money, which is too few to tell a "
        "pattern from chance."
    )
    money_has_moved = advice(
        "The money was moved {span} ago, and users take time to respond. "
        "A raise can be judged after {more:,} more."
    )
    policy_still_raises = advice(
        "Today's policy is still raising the money, by about {more:.0%} more. Let that come first. "
        "If the mean balance has long been flat, check the policy that you gave, and its grant."
    )
    may_be_sliding = advice(
        "Fewer users seem willing to serve than a few <periods> ago. It may still be chance. If it "
        "goes on, the next advice will be a cut, so have one ready.",
        "warning",
    )
    volunteers_still_fall = advice(
        "Fewer users were willing to serve in the last <period> than just before. See whether that "
        "goes on before a raise."
    )
    room_to_raise = advice("There is no sign yet that too many have stopped serving.")
    raise_not_needed = advice("So few cannot pay that more money is not worth its risk.")
    raise_not_worth_it = advice(
        "Many users have stopped serving. More money would help few who cannot pay, and could "
        "stop the rest."
    )
    money_cannot_add_servers = advice(
        "More money would not serve more requests, since it makes nobody more willing to serve. "
        "Add servers, or help requests to find those that there are."
    )
    servers_have_enough = advice(
        "Many users hold enough that they no longer serve. With less money, more requests would "
        "be served.",
        "warning",
    )
    edge_is_hidden = advice(
        "More money may help, but these counts cannot show how near a crash is. Without "
        "`volunteers`, a raise is advised only while over {enough:.0%} cannot be paid."
    )
    strain_remembered = advice(
        "Users began to stop serving {span} ago, when the money stood at {money:figure3}. No raise "
        "goes as high for {memory} <periods> after that."
    )
    no_room_to_raise = advice("That leaves no room for one now.")

    share_slides = advice(
        "The share of users who volunteer has fallen from {was:.0%} to {now:.0%} in {span}. "
        "Neither chance nor a raise explains that, and it is how a crash begins.",
        "danger",
    )
    volunteers_slide = advice(
        "Volunteers have fallen from {was:,.0f} to {now:,.0f} in {span}. Neither chance "
        "nor a raise explains that, and it is how a crash begins.",
        "danger",
    )
    unpaid_slides = advice(
        "In {span}, requests that could not be paid went from {unpaid:.1%| to }, and those that "
        "found nobody from {unserved:.1%| to }. That happens when users stop serving, and it is "
        "how a crash begins.",
        "danger",
    )
    cut_needs_time = advice("The money has just been lowered. See what that does before more.")
    is_crashing = advice(
        "Of the requests that could be paid, {unserved:.0%} now find nobody. Users are ceasing to "
        "serve. Act today: a crash does not mend itself.",
        "danger",
    )
    may_be_an_outage = advice(
        "If an outage caused this, make no move. Leave the last <period> out, and ask again.",
        "warning",
    )
    has_crashed = advice(
        "The economy has crashed. Service has failed for {span}, and {unserved:.0%} "
        "of the requests that could be paid now find nobody.",
        "danger",
    )
    to_revive = advice(
        "Less money alone may not revive it, since nobody works for <credits> that buy nothing. "
        "Also serve requests yourself, at the usual price, until volunteers return. Destroy what "
        "you earn. If that fails, launch a new currency, and launch it low.",
        "warning",
    )
    cuts_can_do_no_more = advice("Money is already scarce, so lowering it again would not help.")


def span(periods: int) -> Notice:
    return Say.one_period() if periods == 1 else Say.some_periods(count=periods)
