import asyncio
import threading

import pytest

from app.sessions.lanes import Lanes

pytestmark = pytest.mark.anyio


@pytest.fixture
def idle():
    return []


@pytest.fixture(params=[0, 0.002], ids=["a thread each", "shared threads"])
def lanes(idle, request):
    lanes = Lanes(idle.append, patience=request.param)
    yield lanes
    lanes.close()


@pytest.fixture
def gate():
    gate = threading.Event()
    yield gate
    gate.set()


async def test_a_lane_keeps_its_order_and_survives_failures(lanes, idle):
    done = []
    jobs = [lambda: done.append(1), lambda: 1 / 0, lambda: next(iter(())), lambda: done.append(2)]
    results = await asyncio.gather(*(lanes.run("a", job) for job in jobs), return_exceptions=True)
    assert [type(result) for result in results] == [type(None), ZeroDivisionError, RuntimeError, type(None)]
    assert (done, idle, lanes.busy) == ([1, 2], ["a"], False)


async def test_many_busy_lanes_and_a_long_queue_hold_up_no_other_lane(lanes, gate):
    threads = threading.active_count()
    blocked = [lanes.run(str(lane), gate.wait) for lane in range(100)]
    blocked += [lanes.run("0", gate.wait) for _ in range(1000)]
    assert await asyncio.wait_for(lanes.run("free", lambda: 7), 30) == 7
    assert threading.active_count() <= threads + 101
    gate.set()
    assert all(await asyncio.gather(*blocked))


async def test_cancelling_neither_frees_the_lane_early_nor_runs_a_waiting_job(lanes, gate):
    order = []
    running = lanes.run("a", lambda: order.append(gate.wait() and "running"))
    dropped = lanes.run("a", lambda: order.append("dropped"))
    following = lanes.run("a", lambda: order.append("following"))
    running.cancel()
    dropped.cancel()
    await asyncio.sleep(0.05)
    assert order == []
    gate.set()
    await following
    assert order == ["running", "following"]


async def test_an_outcome_does_not_wait_for_the_long_job_that_its_thread_takes_next(lanes, gate):
    short, long = lanes.run("a", lambda: 7), lanes.run("b", gate.wait)
    assert await asyncio.wait_for(short, 30) == 7
    gate.set()
    await long


async def test_work_that_lets_others_go_first_keeps_its_lane_and_is_not_left_behind_them(lanes, gate):
    order = []

    def in_two_steps(_, items):
        order.append("begun")
        yield
        order.append("ended")
        return items

    first = lanes.run_together("a", in_two_steps, "item")
    following = lanes.run("a", lambda: order.append("following"))
    long = lanes.run("b", gate.wait)
    assert await asyncio.wait_for(asyncio.gather(first, following), 30) == ["item", None]
    assert order == ["begun", "ended", "following"]
    gate.set()
    await long


async def test_short_jobs_of_many_lanes_share_one_thread():
    lanes = Lanes(patience=60)
    assert (
        len(set(await asyncio.gather(*(lanes.run(str(lane), threading.get_ident) for lane in range(50)))))
        == 1
    )
    lanes.close()
