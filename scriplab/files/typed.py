"""Options as people type them."""

import re
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from scriplab.core.schema import refuse
from scriplab.files.notices import Say

_UNIT = re.compile(r"(?<=[0-9])\s*(h|hrs?|hours?|credits?|points?|tokens?)\s*$", re.IGNORECASE)
_NO_LIMIT = ("none", "no limit", "unlimited")


def without_unit(given: Any) -> Any:
    return _UNIT.sub("", given) if isinstance(given, str) else given


def _as_a_debt(given: Any, check: ValidatorFunctionWrapHandler) -> Any:
    text = " ".join(str(given).lower().split())
    if text.startswith("-"):
        refuse(Say.negative_credit_limit())
    try:
        return check(
            "none" if isinstance(given, str) and text in _NO_LIMIT else without_unit(given)
        )
    except ValidationError:
        refuse(Say.not_a_credit_limit())


CreditLimit = Annotated[
    Annotated[float, Field(ge=0, le=1e30)] | Literal["none"],
    WrapValidator(_as_a_debt),
    Field(
        description="How far an account may be overdrawn, as a positive amount. `none` is no "
        "limit, as in some mutual credits."
    ),
]
