from tests.app.commands.conftest import run

__all__ = ["run"]
