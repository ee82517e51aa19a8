"""Whether to issue, hold or withdraw. Only issuing can cause a crash, so it needs most proof."""

import math

from scriplab.core.advice import Advice
from scriplab.game.calibration.diagnosis import Diagnosis
from scriplab.game.calibration.headroom import Headroom
from scriplab.game.calibration.mixture import Sample
from scriplab.game.calibration.models import CalibrationOptions
from scriplab.game.calibration.notices import Say
from scriplab.game.calibration.symptoms import balance_at, level_at

_SAFE_SHARE = 0.9  # of the lowest crash point
_TOO_NEAR = 0.93  # of the likely one
_WORTH_ISSUING = 1.02
_ENOUGH_TO_HOLD = 30  # accounts
_NOBODY_SHORT, _MANY_SHORT = 0.01, 0.2


def advise(
    sample: Sample, diagnosis: Diagnosis, headroom: Headroom | None, options: CalibrationOptions
) -> Advice:
    accounts, m = sample.accounts, sample.mean
    short = sample.counts[0] / accounts if sample.levels[0] == 0 else 0.0
    if diagnosis.shows_nothing:
        return Advice.unknown(diagnosis.doubts[0])
    if headroom is None:
        return _without_headroom(sample, short, diagnosis, options)

    stops = [balance_at(k, options) for k in diagnosis.ceilings]
    # Balances about 0 thin out both ways in any mutual credit, which a rough fit takes for a glut.
    is_proven = not options.overdraft or diagnosis.fit.verdict in ("good", "fair")
    if m > _TOO_NEAR * headroom.likely and is_proven:
        surplus = m - _SAFE_SHARE * min(headroom.low, headroom.likely)
        amount = _rounded_down(surplus * options.price)
        reason = Say.balances_near_the_crash(ceilings=stops, amount=amount)
        return Advice.change("withdraw", amount, accounts, reason)
    if diagnosis.doubts:
        return _without_headroom(sample, short, diagnosis, options)
    target = _SAFE_SHARE * headroom.low_at_any_patience
    if short < _NOBODY_SHORT:
        return Advice.hold(Say.few_cannot_pay(unable=short))
    if target < _WORTH_ISSUING * m:
        return Advice.hold(Say.balances_show_no_room(unable=short, ceilings=stops))
    amount = _rounded_down((target - m) * options.price)
    reason = Say.balances_show_room(unable=short, ceilings=stops, amount=amount)
    return Advice.change("issue", amount, accounts, reason)


def _without_headroom(
    sample: Sample, short: float, diagnosis: Diagnosis, options: CalibrationOptions
) -> Advice:
    """What the balances show whatever the model."""
    if short < _NOBODY_SHORT and diagnosis.is_regular and sample.accounts >= _ENOUGH_TO_HOLD:
        poor, rich = (balance_at(level_at(share, sample), options) for share in (0.1, 0.9))
        return Advice.hold(Say.nobody_is_short(low=poor, high=rich))
    # Scarce money gives a mean near (1 − short)/short. A much higher one is only ill spread.
    is_scarce = short >= _MANY_SHORT and sample.mean * short < 1
    shown = Say.balances_look_scarce if is_scarce else Say.what_balances_show
    return Advice.unknown(
        [shown(unable=short, services=level_at(0.5, sample)), diagnosis.doubts[0]]
    )


def _rounded_down(amount: float) -> float:
    """To two significant digits."""
    unit = 10.0 ** (math.floor(math.log10(amount)) - 1)
    return float(f"{amount // unit * unit:.2g}")
