"""The arguments and results of simulate and scan."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from beehive_core import ParameterError, equations
from beehive_core.equations import integration, memory
from beehive_core.equations.scanning import OUTPUTS
from tests.live import ROOT

from .models import example, read

DECAY = read("rate = 1 ; x' = -rate * x ; x(0) = w0 ; twice = 2 * x ; half = w0 / 2 ; t_end = 2")


def everything(scan):
    return {**{name: getattr(scan, name) for name in OUTPUTS}, **scan.to_dict()}


def test_a_run_spans_its_time_with_points_enough_to_plot():
    run = read("x' = 1 ; x(0) = 3 ; t_end = 7").simulate()
    assert (run.t[0], run.t[-1], run["x"][0]) == (0, 7, 3)
    assert 0 < np.diff(run.t).min() <= np.diff(run.t).max() < 7 / 190


def test_times_come_in_any_order_and_all_names_follow_them():
    run = DECAY.simulate(times=[2, 0, 0.3, 0.3], rate=0.5)
    assert run.t.tolist() == run["t"].tolist() == [2, 0, 0.3, 0.3]
    assert list(run.to_dict()) == ["x", "total", "twice", "half"]
    np.testing.assert_allclose(run["twice"], 60 * np.exp(-0.5 * run.t), rtol=1e-8)
    assert run["half"].tolist() == [15] * 4
    assert DECAY.simulate(times=[]).total.shape == (0,)


def test_arrays_broadcast_and_the_result_keeps_its_own_copy():
    w0 = np.array([[1.0], [2.0]])
    scan = DECAY.scan(rate=[0, 1, 2], w0=w0, t_end=1)
    w0[:] = 0
    np.testing.assert_allclose(scan["twice"], [[2], [4]] * np.exp([0, -1, -2]), rtol=1e-5)
    assert scan["half"].tolist() == [[0.5] * 3, [1] * 3]
    assert DECAY.scan().total.shape == DECAY.scan()["x"].shape == ()
    assert DECAY.scan(rate=[]).total.shape == (0,)
    assert "total=<array of 2 x 3>" in repr(scan)


@pytest.mark.parametrize("name", ["termites", "year"])
def test_results_depend_on_neither_threads_nor_neighbours(name):
    model = example(name)
    rng = np.random.default_rng(1)
    eps_q, eps_w = rng.random((2, 700))
    together = everything(model.scan(eps_q=eps_q, eps_w=eps_w, threads=1))
    order = rng.permutation(700)
    shuffled = everything(model.scan(eps_q=eps_q[order], eps_w=eps_w[order], threads=3))
    alone = everything(model.scan(eps_q=eps_q[699], eps_w=eps_w[699]))
    for output, values in together.items():
        np.testing.assert_array_equal(shuffled[output], values[order])
        np.testing.assert_array_equal(alone[output], values[699])


def test_threads_can_share_a_model():
    model = example("meetings")
    values = np.linspace(0.01, 1, 24)
    with ThreadPoolExecutor(4) as pool:
        ends = list(pool.map(lambda h: model.simulate(h=h).total[-1], values))
    assert ends == [model.simulate(h=h).total[-1] for h in values]


def test_progress_rises_to_the_end_in_the_callers_thread():
    calls = []
    DECAY.scan(rate=np.ones(5000), progress=lambda *at: calls.append((*at, threading.get_ident())))
    assert len(calls) > 3
    assert calls == sorted(calls)
    assert calls[-1] == (5000, 5000, threading.get_ident())


def test_a_stopped_scan_does_not_finish_its_slow_chunks(monkeypatch):
    calls = []
    advance = integration.advance
    monkeypatch.setattr(integration, "advance", lambda *given: calls.append(1) or advance(*given))
    model = read("f = 0 ; x' = f * y ; y' = -f * x ; x(0) = 1 ; y(0) = 0")

    def stop(*_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        model.scan(f=np.repeat([0, 1e6], [6000, 200_000]), threads=2, progress=stop)
    assert len(calls) < 1000  # one slow chunk takes over 2,000


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"rat": 1}, "'rat' is no parameter of these equations. Did you mean rate?"),
        ({"k": 500}, "'k' is a parameter of the paper's, which these equations do not use"),
        ({"x": 1}, "'x' is a state"),
        ({"twice": 1}, "'twice' stands for a formula"),
        ({"rate": np.nan}, r"\(rate\) must be a number such as 0.5 or -2e3, not nan"),
        ({"rate": -np.inf}, "not -inf"),
        ({"rate": "1"}, "not '1'"),
        ({"w0": -1}, r"Starting workers \(w0\) must be a number from 0 up, not -1"),
        ({"t_end": 0}, r"\(t_end\) must be a number from 1e-09"),
    ],
)
@pytest.mark.parametrize("call", ["simulate", "scan", "eigenvalues"])
def test_a_bad_parameter_is_named(call, arguments, words):
    with pytest.raises(ParameterError, match=words):
        getattr(DECAY, call)(**arguments)


def test_other_bad_arguments_are_named():
    with pytest.raises(ParameterError, match="from 0 to t_end = 2, not 3"):
        DECAY.simulate(times=[3])
    with pytest.raises(ParameterError, match="threads must be"):
        DECAY.scan(threads=0)
    with pytest.raises(ParameterError, match="A scan takes 20,000,000 at most"):
        DECAY.scan(rate=np.ones(5000), w0=np.ones((5000, 1)))
    with pytest.raises(ParameterError, match="eps_q is given twice"):
        example("paper").simulate(eps_q=0.1, ε_q=0.2)
    with pytest.raises(KeyError, match="Did you mean twice"):
        DECAY.simulate()["twise"]
    with pytest.raises(ParameterError, match=r"no example '\.\./paper'"):
        equations.example("../paper")


def test_results_that_cannot_fit_in_memory_are_refused(monkeypatch):
    small = memory.psutil.virtual_memory()._replace(total=10**6)
    monkeypatch.setattr(memory.psutil, "virtual_memory", lambda: small)
    with pytest.raises(ParameterError, match="Use fewer values"):
        DECAY.scan(rate=np.ones(100_000))


@pytest.mark.slow
def test_neither_the_papers_commands_nor_a_server_without_the_tab_load_the_engine():
    code = (
        "import sys, app.cli, app.server.application, app.models;"
        "app.models.load_site(has_equations=False);"
        "print([name for name in sys.modules if '.equations.engine' in name])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True) == "[]\n"


INTERRUPTED_RUNS = """
import signal, time
from beehive_core import equations

endless = equations.read("x' = 1e6 * y\\ny' = -1e6 * x\\nx(0) = 1\\ny(0) = 0")
short = equations.read("x' = 1\\nx(0) = 0")
short.simulate()
signal.signal(signal.SIGALRM, signal.default_int_handler)
stops = 0
# A signal mostly finds the first within the kernel, and the second on its way there or back.
for model in endless, short:
    for index in range(1, 101):
        try:
            signal.setitimer(signal.ITIMER_REAL, 13e-6 * index)
            while signal.getitimer(signal.ITIMER_REAL)[0] > 0:
                model.simulate()
            time.sleep(0.1)  # for a signal that is still on its way
        except KeyboardInterrupt:
            stops += 1
print(stops)
"""


@pytest.mark.slow
def test_ctrl_c_at_any_moment_of_a_run_is_a_keyboard_interrupt():
    command = [sys.executable, "-c", INTERRUPTED_RUNS]
    assert subprocess.check_output(command, cwd=ROOT, text=True, timeout=120) == "200\n"
