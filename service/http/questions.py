"""To the workbench, a refusal is a question for its user. A browser would log each as an error."""

from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADER = b"x-workbench"
_ABOUT_THE_INPUT = (400, 422)


class RefusalsAsQuestions:
    """With the page's header, such a problem has the status 200. Its body has the real one."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_as_an_answer(message: Message) -> None:
            is_a_question = message.get("status") in _ABOUT_THE_INPUT
            await send({**message, "status": 200} if is_a_question else message)

        is_the_page = any(name == _HEADER for name, _ in scope.get("headers", ()))
        await self._app(scope, receive, send_as_an_answer if is_the_page else send)
