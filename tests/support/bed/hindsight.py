"""The best fixed grant, chosen once all the weeks are known."""

import numpy as np

from tests.support.bed.community import Community
from tests.support.bed.economies import WEEKS, Economy

# In mean prices. The best of these is then refined to within 4%.
_GRANTS = np.geomspace(1, 48, 14)


def best_fixed_grant(economy: Economy) -> tuple[float, float]:
    """With its welfare, which is 0 if every grant crashes."""
    welfare: dict[float, float] = {}
    for grant in _GRANTS * economy.mean_price:
        welfare[grant] = _welfare(economy, grant)
        if welfare[grant] < max(welfare.values()) / 2:
            break
    step = _GRANTS[1] / _GRANTS[0]
    for _ in range(3):
        best, step = max(welfare, key=welfare.get), step**0.5
        welfare |= {grant: _welfare(economy, grant) for grant in (best / step, best * step)}
    return max(welfare.items(), key=lambda each: each[1])


def _welfare(economy: Economy, grant: float) -> float:
    community = Community(economy, grant)
    for _ in range(WEEKS):
        community.play_a_week()
        if max(community.served_shares[-4:]) < 0.5 and community.has_crashed:
            return 0.0
    return community.welfare
