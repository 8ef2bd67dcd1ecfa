"""How a request about a class is turned down."""

from http import HTTPStatus


class ClassRefusalError(Exception):
    """Its message is for the user, and its status tells the page what to do next."""

    def __init__(self, message: str, *, status: HTTPStatus) -> None:
        super().__init__(message)
        self.status = status
