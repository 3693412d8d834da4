import contextlib
import json
import os
import subprocess
import sys
import time
from functools import wraps

import pytest

from katapair import Article, KatapairError, extract_pairs
from katapair import cluster as clusters
from katapair.extract.running import corpus, tasks
from katapair.workers import Workers
from support import COMMAND, ROOT, SAMPLE, run_process, sample_articles, write

COPIES = 4


@pytest.fixture
def articles(monkeypatch):
    """Enough for several batches."""
    monkeypatch.setattr(corpus, "BATCH_ARTICLES", 3)
    return [
        Article(f"{a.doc}{n}", a.ja, a.target) for n in range(COPIES) for a in sample_articles()
    ]


@pytest.fixture
def calls(monkeypatch):
    """The names of the tasks that are run in this process."""
    names = []
    for name in ("survey", "extract"):
        real = getattr(tasks.Passes, name)
        counted = wraps(real)(lambda *a, n=name, f=real: names.append(n) or f(*a))
        monkeypatch.setattr(tasks.Passes, name, counted)
    return names


def pairs_of(articles, **options):
    return list(extract_pairs(articles, lang="fr", **options))


def test_jobs_do_not_change_the_result(articles):
    assert pairs_of(articles, jobs=2, threshold=0) == pairs_of(articles, threshold=0) != []


def test_spawned_workers_give_the_same_pairs(articles, monkeypatch):
    """Windows and macOS do not fork, so all that a worker needs must be sent to it."""
    options = {"threshold": 0, "lexicon": [("カナダ", "ski")]}
    expected = pairs_of(articles[:6], **options)
    monkeypatch.setattr("katapair.workers._CAN_FORK", False)
    monkeypatch.setattr(tasks, "read_batch", None)  # a forked worker would inherit this, and fail
    monkeypatch.setattr(tasks.Passes, "warm_up", lambda self: None)
    assert pairs_of(articles[:6], jobs=2, **options) == expected


def test_a_stopped_run_resumes_where_it_was(articles, calls, tmp_path):
    expected, batches = pairs_of(articles), calls.count("survey")
    stopped = extract_pairs(articles, lang="fr", work_dir=tmp_path)
    next(stopped)
    stopped.close()
    calls.clear()
    assert pairs_of(articles, work_dir=tmp_path) == expected
    assert calls == ["extract"] * (batches - 1)


def test_changes_and_damage_are_noticed(articles, calls, tmp_path, caplog):
    caplog.set_level("INFO", "katapair")
    own_file = write(tmp_path / "notes.txt", "mine")
    pairs_of(articles, work_dir=tmp_path)
    changed = [*articles[:-1], Article("new", "ピアノを弾く。", "Jouer du piano.")]
    calls.clear()
    resumed = pairs_of(changed, work_dir=tmp_path)
    assert calls.count("survey") == 1
    assert "the input or the settings changed" in caplog.text
    next(tmp_path.glob("*.pairs.npz")).write_bytes(b"cut short")
    assert pairs_of(changed, work_dir=tmp_path) == resumed == pairs_of(changed)
    assert pairs_of(changed, work_dir=tmp_path, threshold=0.999) == pairs_of(
        changed, threshold=0.999
    )
    assert own_file.read_text() == "mine"


def test_resuming_notices_changed_weights(run, tmp_path):
    def scored(name, *options):
        weights = ROOT / "tests" / "stored" / f"weights-1-{name}.npz"
        given = "--weights", write(tmp_path / "mine.npz", weights.read_bytes()), "--threshold", 0
        return run("extract", SAMPLE / "ja", SAMPLE / "fr", "--lang", "fr", *given, *options)

    resumable = "--work-dir", tmp_path / "work"
    first = scored("fitted", *resumable)
    assert "resuming" in scored("fitted", *resumable).err
    assert scored("refitted", *resumable).out == scored("refitted").out != first.out


def test_a_killed_process_resumes(tmp_path, run):
    lines = (json.dumps({"ja": a.ja, "fr": a.target}) for a in sample_articles() * 300)
    arguments = (
        "extract",
        write(tmp_path / "c.jsonl", "\n".join(lines)),
        "--lang",
        "fr",
        "--jobs",
        "1",
    )
    resumable = [*map(str, arguments), "--work-dir", str(tmp_path / "work")]
    with subprocess.Popen([*COMMAND, *resumable], stdout=subprocess.PIPE) as process:
        while not any(tmp_path.glob("work/*.counts.npz")) and process.poll() is None:
            time.sleep(0.01)
        process.kill()
    resumed = run_process(*resumable)
    assert "resuming" in resumed.stderr
    assert resumed.stdout == run(*arguments).out


@contextlib.contextmanager
def cluster(folder, count=2, before=""):
    """A scheduler here and worker processes that first run some code, all on loopback."""
    from distributed import Client, LocalCluster

    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": None, "protocol": "tcp"}
    with LocalCluster(**options) as local, Client(local, set_as_default=False) as client:
        code = f"{before}\nfrom distributed.cli.dask_worker import main; main()"
        command = [sys.executable, "-c", code, local.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen([*command, "--local-directory", folder]) for _ in range(count)]
        try:
            client.wait_for_workers(count, timeout=100)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


HOST = """
import gc, logging, os, signal, sys, warnings
import katapair

def state():
    logs = map(logging.getLogger, ["", "katapair", "tornado", "tornado.application", "asyncio"])
    return (
        [(log.level, log.handlers[:], log.propagate) for log in logs],
        warnings.filters[:], dict(os.environ), gc.get_threshold(), gc.get_freeze_count(),
        list(map(signal.getsignal, [signal.SIGINT, signal.SIGTERM])), sys.stdout, sys.stderr,
    )

articles = [katapair.Article("a", "ホテルに泊まる。" * 200, "Un hôtel. " * 200)]
here = list(katapair.extract_pairs(articles, lang="fr"))  # imports numpy, which adds filters
before = state()
assert list(katapair.extract_pairs(articles, lang="fr", scheduler=sys.argv[1])) == here
assert state() == before
assert logging.getLogger("distributed.client").isEnabledFor(logging.ERROR)
"""


def test_a_cluster_leaves_the_host_alone_and_takes_large_batches_quietly(tmp_path):
    env = os.environ | {"DASK_DISTRIBUTED__ADMIN__LARGE_GRAPH_WARNING_THRESHOLD": "1 kB"}
    with cluster(tmp_path, 1) as (address, _):
        done = subprocess.run([sys.executable, "-c", HOST, address], env=env, capture_output=True)
    assert (done.returncode, done.stderr.decode()) == (0, "")


def test_a_cluster_that_loses_a_worker_gives_the_same_pairs(articles, tmp_path, monkeypatch):
    monkeypatch.setattr(corpus, "BATCH_ARTICLES", 2)
    with cluster(tmp_path) as (address, workers):

        def killing_half_way():
            yield from articles[: len(articles) // 2 + 2]
            workers[0].kill()
            yield from articles[len(articles) // 2 + 2 :]

        remote = pairs_of(killing_half_way(), scheduler=address, threshold=0)
        assert [worker.poll() is None for worker in workers] == [False, True]
    assert remote == pairs_of(articles, threshold=0)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(KatapairError, match="needs the 'cluster' extra"):
        pairs_of(sample_articles(), scheduler="unused")


def test_when_all_workers_die_the_run_ends_and_keeps_its_work(
    articles, calls, tmp_path, monkeypatch
):
    monkeypatch.setattr(clusters, "PATIENCE_SECONDS", 3)
    with cluster(tmp_path, 1) as (address, workers):

        def killing_half_way():
            yield from articles[:-4]
            workers[0].kill()
            yield from articles[-4:]

        with pytest.raises(KatapairError, match="the cluster has no workers"):
            pairs_of(killing_half_way(), scheduler=address, work_dir=tmp_path / "work")
    calls.clear()
    assert pairs_of(articles, work_dir=tmp_path / "work")
    assert 0 < calls.count("survey") < calls.count("extract")


@pytest.mark.parametrize(
    ("before", "message"),
    [
        ("import sys; sys.modules['katapair'] = None", "has no katapair"),
        ("import katapair; katapair.__version__ = '0.9'", "has katapair 0.9"),
        (
            "import katapair_rules as r; r.__file__ = {folder!r}",
            r"has katapair [\d.]+ \(\w+\); this is",
        ),
    ],
)
def test_a_worker_with_another_katapair_is_noticed(tmp_path, before, message):
    other = write(tmp_path / "rules" / "weights.npz", "other weights")
    with cluster(tmp_path, 1, before.format(folder=str(other))) as (address, _):  # noqa: SIM117
        with pytest.raises(KatapairError, match=message):
            pairs_of(sample_articles(), scheduler=address)


def test_a_local_worker_that_dies_is_reported():
    with Workers(2) as workers, pytest.raises(KatapairError, match="a worker died"):
        list(workers.map(os._exit, [1, 2, 3]))
