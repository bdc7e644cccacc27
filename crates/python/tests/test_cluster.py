import os

import dask
import pytest
from distributed import Client, LocalCluster

from polya import Group
from polya.cluster import bag


def test_every_orbit_arrives_once_though_a_worker_is_lost(tmp_path):
    group = Group("D4xD5")
    expected = sorted(array.tobytes() for array in group.orbits())
    fatal = list(group.orbits(shard=(9, 16)))[100].tobytes()
    death = str(tmp_path / "death")

    def as_bytes(array):
        if array.tobytes() == fatal and not os.path.exists(death):
            os.mkdir(death)
            os._exit(1)
        return array.tobytes()

    settings = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, processes=True, **settings) as cluster, Client(cluster):
        assert sorted(bag(group, 16).map(as_bytes).compute()) == expected
        sizes = bag(group, 5, batches=True, ones=10).map(lambda batch: int(batch[1].sum()))
        assert sizes.sum().compute() == 184756
        check_an_ordinary_bag()
    assert os.path.exists(death)


def test_wrong_options_fail_before_any_worker_starts():
    with pytest.raises(ValueError, match="only 4 points"):
        bag(Group("C4"), ones=5)


def check_an_ordinary_bag():
    orbits = bag(Group("D4xD4"), 4, sizes=True)
    assert dask.compute(orbits.count(), orbits.pluck(1).sum()) == (1459, 65536)
    kept = orbits.persist()
    assert [kept.count().compute(), kept.count().compute()] == [1459, 1459]
    assert len(orbits.compute()) == 1459


@pytest.mark.parametrize("scheduler", [None, "threads", "synchronous"])
def test_a_bag_can_be_read_again(scheduler):
    with dask.config.set(scheduler=scheduler):
        check_an_ordinary_bag()
