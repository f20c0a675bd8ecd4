"""Times whole processes, side by side."""

import json
import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Words = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    mebibytes: float
    output: bytes = b""

    def json(self) -> Any:
        return json.loads(self.output)


def run(words: Words, environment: dict[str, str] | None = None) -> Run:
    """Runs a program, with nothing in its environment but this. A failure ends the benchmark."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        started = time.perf_counter()
        process = subprocess.Popen(words, env={"TZ": "UTC", "LANG": "C.UTF-8"} | (environment or {}),
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            raise SystemExit(f"{words[0]} failed with {process.returncode}: {errors.read().decode(errors='replace')}")
        return Run(seconds, usage.ru_maxrss / 1024, output.read())


def alternate(rounds: int, **contenders: Callable[[], Run]) -> dict[str, Run]:
    """Gives each one's median. They take turns, after a round that warms the page cache and does not count."""
    runs = [{name: contender() for name, contender in contenders.items()} for _ in range(rounds + 1)][1:]
    return {name: Run(statistics.median(each[name].seconds for each in runs),
                      statistics.median(each[name].mebibytes for each in runs)) for name in contenders}


def processor_seconds(pid: int) -> float:
    """What a running process has used so far, over all of its threads."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")
