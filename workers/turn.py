"""What a worker does with one message: give the next job its turn."""

import logging
import time
from collections.abc import Callable

from scriplab import ScripError, SimulationRequest
from scriplab.limits import NO_LIMITS
from scriplab.simulation.plan import Plan, plan_simulation
from scriplab.simulation.replication import STATE_FORMAT, Replication
from scriplab.simulation.signature import simulator_signature
from scriplab.simulation.summary import summarize
from workers.database import Database, check_format
from workers.errors import NewerFormatError, StoreUnavailableError, UnknownJobError
from workers.leases import SUMMARY, Lease

_CHANGED_MIDWAY = (
    "This job was played by simulators that draw differently, as happens across an upgrade. Its "
    "seed will not repeat it. Submit it again for a result from one of them."
)

_log = logging.getLogger(__name__)


def take_turn(database: Database, call_for_help: Callable[[], None]) -> None:
    """Work on one job for `slice_seconds`, through as many of its pieces as fit."""
    deadline = time.monotonic() + database.settings.slice_seconds
    lease = Lease.claim(database)
    call_for_help()
    while lease:
        job_id = lease.job_id
        _attempt(lease, deadline)
        lease = Lease.claim(database, job_id) if time.monotonic() < deadline else None
    call_for_help()


def _attempt(lease: Lease, deadline: float) -> None:
    try:
        with lease.renewed():
            check_format(lease.format)
            # The limits were checked when the job was accepted, and may since have been lowered.
            plan = plan_simulation(SimulationRequest.model_validate_json(lease.request), NO_LIMITS)
            stored = _merge(lease, plan) if lease.piece == SUMMARY else _play(lease, plan, deadline)
    except StoreUnavailableError:
        raise
    except NewerFormatError:
        _log.warning("job=%s needs a newer worker", lease.job_id)
        lease.pass_on()
        return
    except UnknownJobError:
        stored = False
    except Exception as error:
        _log.exception("job=%s piece=%s raised an error", lease.job_id, lease.piece)
        unexplained = f"The last attempt raised {type(error).__name__}; see the worker's log."
        lease.give_up(str(error) if isinstance(error, ScripError) else unexplained)
        return
    if not stored:
        _log.info("job=%s piece=%s dropped: lease lost or job over", lease.job_id, lease.piece)
    elif lease.piece == SUMMARY:
        _log.info("job=%s succeeded", lease.job_id)


def _play(lease: Lease, plan: Plan, deadline: float) -> bool:
    if lease.state is None:
        replication = Replication.begin(plan, int(lease.piece))
    else:
        replication = Replication.from_bytes(lease.state)
    before = replication.round
    replication.advance(plan, deadline - time.monotonic())
    return lease.save(
        replication.to_bytes(),
        replication.round - before,
        finished=replication.round == plan.request.rounds,
        format=STATE_FORMAT,
        simulator=simulator_signature(),
    )


def _merge(lease: Lease, plan: Plan) -> bool:
    stored = map(lease.stored_replication, range(plan.request.replications))
    result = summarize(plan, map(Replication.from_bytes, stored))
    if len(lease.rounds_by_simulator()) > 1:
        result = result.model_copy(update={"warnings": [*result.warnings, _CHANGED_MIDWAY]})
    return lease.succeed(result.model_dump_json())
