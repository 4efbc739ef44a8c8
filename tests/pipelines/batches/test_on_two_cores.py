import threading

import pytest

from pipelines.batches.workers import IN_PROCESS


def test_two_batches_run_at_once_and_results_keep_their_order():
    second_done = threading.Event()

    def job(number):
        if number == 0:
            assert second_done.wait(30)
        if number == 1:
            second_done.set()
        return number * number

    assert list(IN_PROCESS.map(job, range(20))) == [number * number for number in range(20)]


def test_batches_start_before_results_are_asked_for_and_few_are_made_ahead():
    started, made = threading.Event(), []
    results = IN_PROCESS.map(lambda batch: started.set(), (made.append(n) for n in range(100)))
    assert started.wait(30)
    assert len(made) < 10
    assert len(list(results)) == 100


@pytest.mark.parametrize("faulty", range(6))
def test_a_batch_that_fails_fails_the_map(faulty):
    with pytest.raises(ZeroDivisionError):
        list(IN_PROCESS.map(lambda number: 1 / (number - faulty), range(6)))
