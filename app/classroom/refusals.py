"""How a request about a class is turned down."""

from http import HTTPStatus


class ClassRefusalError(Exception):
    """A refused request. The message is for the user, and the status tells the page what to do."""

    def __init__(self, message: str, *, status: HTTPStatus) -> None:
        super().__init__(message)
        self.status = status
