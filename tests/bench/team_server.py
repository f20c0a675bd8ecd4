"""A PostgreSQL server on loopback, and members of teams on it."""

import shutil
import socket
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from timing import Run, run
from workbench import Book

SCRIPT = Path(__file__).resolve().parents[2] / "tools/team-server.sh"


@dataclass
class TeamServer:
    folder: Path
    url: str

    def url_of(self, database: str) -> str:
        return self.url.replace("/team?", f"/{database}?")

    def sql(self, database: str, command: str) -> Run:
        return run(["/usr/bin/psql", self.url_of(database), "--no-psqlrc", "-At", "-c", command])

    def join(self, database: str, book: Book, name: str, verb: str = "join") -> Book:
        """Gives a copy of the book, which has pushed nothing."""
        member = Book(self.folder / "members" / name, book.logs)
        member.erase()
        shutil.copytree(book.folder, member.folder)
        member.run("team", verb, self.url_of(database))
        return member

    def new_team(self, database: str, book: Book) -> Book:
        self.sql("team", f"DROP DATABASE IF EXISTS {database}")
        self.sql("team", f"CREATE DATABASE {database}")
        return self.join(database, book, database, "init")

    def bytes_of(self, database: str) -> int:
        return int(self.sql(database, "SELECT sum(pg_total_relation_size(oid)) FROM pg_class "
                                      "WHERE relnamespace = 'meterbook'::regnamespace AND relkind = 'r'").output)


@contextmanager
def team_server() -> Iterator[TeamServer]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder:
        url = subprocess.run([SCRIPT, "start", folder, str(port)], check=True, stdout=subprocess.PIPE, text=True).stdout
        try:
            yield TeamServer(Path(folder), url.strip())
        finally:
            subprocess.run([SCRIPT, "stop", folder], check=True)
