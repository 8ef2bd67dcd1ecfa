import os
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.compute.previews import Previews
from tests.app.compute.test_jobs import SLOW
from tests.live import Server
from tests.student import Refused, Student

pytestmark = pytest.mark.server


def test_costly_previews_leave_threads_for_the_sliders(tmp_path):
    def preview(k):
        try:
            return Student(server.port).cells(f"{SLOW}&k={k}", 101).shape
        except Refused as refusal:
            return str(refusal)[:3]

    with (
        Server(tmp_path, BEEHIVE_WORKERS=1, BEEHIVE_THREADS=4) as server,
        ThreadPoolExecutor(12) as pool,
    ):
        assert set(pool.map(preview, range(2000, 2012))) == {(101, 101), "503"}
        assert preview(2011) == (101, 101)


def test_a_costly_models_previews_give_way_to_the_others():
    previews = Previews(
        SimpleNamespace(get=lambda _: None, get_or_compute=lambda x: x.run()), threads=4
    )

    def niceness(costly, n):
        model = SimpleNamespace(is_instant=False, is_slow=costly)
        return previews.get_or_compute(
            SimpleNamespace(computation=model, n=n, run=lambda: os.nice(0)), button_label="Go"
        )

    assert (
        os.nice(0)
        < niceness(False, PREVIEW_SIZE)
        < niceness(True, ROUGH_SIZE)
        < niceness(True, PREVIEW_SIZE)
    )
