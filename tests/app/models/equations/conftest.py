import pytest

from app.compute.result_store import ResultStore
from app.inputs.settings import read_settings
from app.models import load_site
from app.server.application import create_app
from tests.app.commands.conftest import run

__all__ = ["run"]


@pytest.fixture(scope="package")
def client(tmp_path_factory):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    app = create_app(site=load_site(), settings=settings, store=ResultStore(settings))
    return app.server.test_client()
