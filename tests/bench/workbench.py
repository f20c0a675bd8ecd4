"""The benchmark's folder: generated logs with their true totals, books, and the peer."""

import json
import platform
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from make_logs import FIELDS, SONNET, line
from timing import Run, run

PROGRAMS = Path(__file__).resolve().parents[2] / "build/bin"
PEER_VERSION = "20.0.24"
NO_AGENTS = ["--claude-mb", "0", "--codex-mb", "0"]
SIZES: dict[str, list[str]] = {
    "agents": [],
    "agents-x10": ["--claude-mb", "5000", "--codex-mb", "1500"],
    "api-100k": [*NO_AGENTS, "--api-requests", "100000"],
    "api-1m": [*NO_AGENTS, "--api-requests", "1000000"],
    "api-10m": [*NO_AGENTS, "--api-requests", "10000000"],
}
Totals = dict[str, Decimal]


def totals_in(*reported: dict[str, Any]) -> Totals:
    return {name: sum((Decimal(each.get(name, 0)) for each in reported), Decimal()) for name in (*FIELDS, "cost_usd")}


def expect(found: object, wanted: object) -> None:
    if found != wanted:
        raise SystemExit(f"A wrong answer is no result.\nFound:  {found}\nWanted: {wanted}")


@dataclass
class Logs:
    home: Path

    def files(self) -> list[Path]:
        return sorted(self.home.rglob("*.jsonl"))

    def truth(self) -> Totals:
        return totals_in(json.loads((self.home / "truth.json").read_text())["all"])

    @contextmanager
    def one_more_request(self) -> Iterator[Totals]:
        """Appends a reply to the largest Claude Code log for a while, and gives the totals with it."""
        path = max((self.home / ".claude").rglob("*.jsonl"), key=lambda file: file.stat().st_size)
        message = {"id": "msg_appended", "model": SONNET, "stop_reason": "end_turn",
                   "usage": {"input_tokens": 1000, "output_tokens": 100}}
        with path.open("ab", buffering=0) as file:
            size = file.tell()
            try:
                file.write(line({"type": "assistant", "sessionId": path.stem, "message": message,
                                 "timestamp": "2026-06-30T12:00:00Z"}))
                # At $3 and $15 a million.
                yield totals_in(self.truth(), {"requests": 1, "input_tokens": 1000, "output_tokens": 100,
                                               "cost_usd": "0.0045"})
            finally:
                file.truncate(size)


@dataclass
class Book:
    """A default book, in a data folder of its own, for the user whose home the logs are."""
    folder: Path
    logs: Logs

    @property
    def environment(self) -> dict[str, str]:
        return {"HOME": str(self.logs.home), "XDG_DATA_HOME": str(self.folder)}

    @property
    def path(self) -> Path:
        return self.folder / "meterbook/book.sqlite"

    def erase(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)

    def run(self, *words: str | Path) -> Run:
        return run([PROGRAMS / "meterbook", "--json", *words], self.environment)

    def report(self, wanted: Totals | None = None) -> Run:
        result = self.run("usage", "--all")
        expect(totals_in(result.json()["totals"]), wanted or self.logs.truth())
        return result


@dataclass
class Workbench:
    folder: Path
    rounds: int

    def logs(self, size: str) -> Logs:
        home = self.folder / size
        if not (home / "truth.json").exists():
            print(f"Generating {home}", file=sys.stderr)
            for part in (".claude", ".codex", "api"):
                shutil.rmtree(home / part, ignore_errors=True)
            subprocess.run([sys.executable, Path(__file__).with_name("make_logs.py"), home, *SIZES[size]], check=True)
        return Logs(home)

    def book(self, size: str) -> Book:
        return Book(self.folder / "books" / size, self.logs(size))

    def empty_book(self) -> Book:
        return Book(self.folder / "books/empty", Logs(self.folder / "nobody"))

    def ccusage(self) -> Path:
        """The native program: its Node wrapper would add to its time."""
        package = "@ccusage/ccusage-linux-" + ("arm64" if platform.machine() == "aarch64" else "x64")
        program = self.folder / "peer/node_modules" / package / "bin/ccusage"
        if not program.exists():
            subprocess.run(["npm", "install", "--prefix", self.folder / "peer", "--ignore-scripts", "--no-audit",
                            "--no-fund", f"{package}@{PEER_VERSION}"], check=True, stdout=sys.stderr)
        program.chmod(0o755)
        return program


def import_responses(book: Book, is_debited: bool = False) -> Run:
    book.erase()
    if is_debited:
        book.run("account", "add", "acme", "--markup", "2.5")
    result = book.run("import", book.logs.home / "api", *(["--account", "acme"] if is_debited else []))
    book.report()
    if is_debited:
        expect(Decimal(book.run("account", "show", "acme").json()["balance_usd"]),
               book.logs.truth()["cost_usd"] * Decimal("-2.5"))
    return result


def book_of_responses(bench: Workbench, size: str) -> Book:
    book = bench.book(size)
    if book.path.exists():
        book.report()
    else:
        import_responses(book)
    return book


def june(book: Book, zone: str, *options: str) -> Callable[[], Run]:
    usage = ["usage", "--by", "day,model", "--timezone", zone, *options]
    rest = [book.run(*usage, *days).json()["totals"] for days in (["--to", "2026-05-31"], ["--from", "2026-07-01"])]

    def report() -> Run:
        result = book.run(*usage, "--from", "2026-06-01", "--to", "2026-06-30")
        expect(totals_in(*result.json()["rows"], *rest), book.logs.truth())
        return result
    return report
