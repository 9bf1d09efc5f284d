"""Shows the stages of one dbt invocation in Prefect, each as a task with its nodes' log.

dbt interleaves the stages, so each task waits for its nodes in a thread of its own.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import copy_context
from queue import SimpleQueue
from threading import Thread

from prefect import get_run_logger, task
from prefect.cache_policies import NO_CACHE

from sunhouse.errors import SunhouseError
from sunhouse.flows.dbt import Node, Watcher

Finished = SimpleQueue[Node | None]
"""A stage's nodes as they finish; None when the build is over."""


@task(name="dbt-stage", task_run_name="dbt {stage}", cache_policy=NO_CACHE)
def dbt_stage(stage: str, size: int, finished: Finished) -> None:
    log, failures = get_run_logger(), []
    for _ in range(size):
        if (node := finished.get()) is None:
            break
        log.info("%s: %s in %.2f s", node.name, node.status, node.seconds)
        if node.failure:
            failures.append(node.failure)
    if failures:
        raise SunhouseError("\n".join(failures))


@contextmanager
def stages_as_tasks(sizes: dict[str, int]) -> Iterator[Watcher]:
    queues: dict[str, Finished] = {}
    threads: list[Thread] = []

    def watch(node: Node) -> None:
        if node.stage not in queues and node.status == "started":
            queues[node.stage] = Finished()
            arguments = (dbt_stage, node.stage, sizes.get(node.stage, 0), queues[node.stage])
            # The build raises for the failure itself; a stage only shows it.
            options = {"return_state": True}
            threads.append(Thread(target=copy_context().run, args=arguments, kwargs=options))
            threads[-1].start()
        if node.stage in queues and node.status != "started":
            queues[node.stage].put(node)

    try:
        yield watch
    finally:
        for queue in queues.values():
            queue.put(None)
        for thread in threads:
            thread.join()
