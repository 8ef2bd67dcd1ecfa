from concurrent.futures import ThreadPoolExecutor

from tests.live import Server
from tests.server.test_jobs import SLOW
from tests.student import Refused, Student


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
