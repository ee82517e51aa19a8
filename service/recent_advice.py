"""The last few answers on networks, so that a report of one need not repeat its search."""

import threading

from scriplab import Limits, NetworkAdvice, NetworkAdviceRequest, network_advice

_MOST_KEPT = 8


class RecentAdvice:
    """The same request always gets the same advice, so this changes no report."""

    def __init__(self) -> None:
        self._by_question: dict[str, NetworkAdvice] = {}
        self._lock = threading.Lock()

    def search(self, request: NetworkAdviceRequest, *, limits: Limits) -> NetworkAdvice:
        advice = network_advice(request, limits=limits)
        with self._lock:
            self._by_question[_question_in(request)] = advice
            if len(self._by_question) > _MOST_KEPT:
                del self._by_question[next(iter(self._by_question))]
        return advice

    def recall_or_search(self, request: NetworkAdviceRequest, *, limits: Limits) -> NetworkAdvice:
        return self._by_question.get(_question_in(request)) or self.search(request, limits=limits)


def _question_in(request: NetworkAdviceRequest) -> str:
    return request.model_dump_json(include={*NetworkAdviceRequest.model_fields})
