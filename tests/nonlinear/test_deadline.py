import time

from exactopt.nonlinear.proofs.deadline import within


def test_work_is_returned_or_stopped():
    assert within(60, lambda: [1, 2]) == [1, 2]
    assert within(0.01, lambda: time.sleep(600) or "done") is None
