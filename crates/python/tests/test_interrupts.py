import signal
import threading

import pytest

from polya import Group


def interrupted(call):
    """The timer is a Python thread, so it can only fire if the call releases the GIL."""
    timer = threading.Timer(0.2, signal.raise_signal, [signal.SIGINT])
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        call()
    timer.join()


@pytest.mark.parametrize(
    "call",
    [
        lambda: Group("pairs(S115)").count(),
        lambda: Group("S58xS58").count(),
        lambda: Group("F3xE1000000").count(ones=1_500_000),
        lambda: Group(Group("pairs(S30)").generators).cycle_index(),
        lambda: Group("D5xD5").sample(10**9),
        lambda: Group("S8xS8").count(8, proper=True, swap=True),
        lambda: Group("torus(16,16,p4m)").breakdown(apart=1),
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    interrupted(call)


@pytest.mark.filterwarnings("ignore:quota")
@pytest.mark.parametrize("threads", [1, 2])
def test_objects_stay_sound(threads):
    group = Group("pairs(S115)")
    interrupted(lambda: group.count(threads=threads))
    assert group.degree == 6555
    assert Group("pairs(S5)").count() == 34

    # This search is slow between its few orbits, so the signal comes while it is under way.
    options = {"quota": "1..13=*,3", "threads": threads, "sizes": True}
    orbits, seen = Group("pairs(S14)").orbits(**options), []
    interrupted(lambda: [seen.extend(orbits), threading.Event().wait(5)])
    seen.extend(orbits)
    expected = Group("pairs(S14)").orbits(**options)
    assert [array.tobytes() for array, _ in seen] == [array.tobytes() for array, _ in expected]
