"""The benchmark's parts for a team's store."""

import itertools
import json
import shutil
from collections.abc import Callable, Iterator

from results import Row, duration, time_ratio
from team_server import team_server
from timing import Run, alternate
from workbench import Book, Workbench, book_of_responses, expect, june, totals_in

# Four of each day's sums in June, again under each of 9,999 more names.
MORE_MEMBERS = """
SET search_path = meterbook;
CREATE TEMP TABLE more AS SELECT s.*, number FROM generate_series(2, 10000) AS number,
    generate_series(0, 29) AS later,
    LATERAL (SELECT * FROM day_sums WHERE day = date '2026-06-01' + later ORDER BY digest LIMIT 4) AS s;
UPDATE more SET member = 'member' || number;
ALTER TABLE more DROP number;
INSERT INTO day_sums SELECT * FROM more ORDER BY day;
ANALYZE day_sums
"""


def rate(work: str, result: Run, count: int) -> Row:
    return Row(work, duration(result.seconds), "", count / result.seconds, None, "a second")


def team_push(bench: Workbench) -> Iterator[Row]:
    book = book_of_responses(bench, "api-1m")
    with team_server() as server:
        rows = server.folder / "rows"

        def push() -> Run:
            member = server.new_team("pushed", book)
            result = member.run("team", "push")
            expect(totals_in(member.run("team", "pull").json()["totals"]), book.logs.truth())
            return result

        def copy() -> Run:
            if not rows.exists():
                server.sql("pushed", f"\\copy (SELECT * FROM meterbook.requests) TO {rows}")
            server.sql("pushed", "CREATE TABLE bare (LIKE meterbook.requests)")
            return server.sql("pushed", f"\\copy bare FROM {rows}")

        found = alternate(bench.rounds, push=push, copy=copy)
        yield time_ratio("Pushing 1 million requests", found["push"], "`COPY`", found["copy"], 3)
        yield Row("The store, for each request", f"{server.bytes_of('pushed') / 2**20:.0f} MiB", "",
                  server.bytes_of("pushed") / 1e6, None, "bytes")
        reader = server.join("pushed", book_of_responses(bench, "api-100k"), "reader")
        reader.run("team", "pull")
        for work, words in (("Summing them by hour on the server", ["usage", "--all", "--by", "hour", "--team"]),
                            ("Reading each of them from the server", ["stats", "--all", "--team"]),
                            ("Summing their days in a new zone", ["team", "pull", "--timezone", "Asia/Tokyo"])):
            yield rate(work, reader.run(*words), 1_000_000)
        small = book_of_responses(bench, "api-100k")
        server.new_team("twice", small).run("team", "push")
        twice = server.join("twice", small, "second").run("team", "push")
        expect(twice.json()["duplicates"], 100_000)
        yield rate("Pushing 100,000 requests that the team has", twice, 100_000)


def team_reports(bench: Workbench) -> Iterator[Row]:
    with team_server() as server:
        small, large = (server.new_team(name, book_of_responses(bench, size))
                        for name, size in (("small", "api-100k"), ("large", "api-10m")))
        pushes = [member.run("team", "push") for member in (small, large)]
        yield rate("Pushing 10 million requests", pushes[1], 10_000_000)
        for zone in ("UTC", "America/New_York"):
            found = alternate(bench.rounds, small=june(small, zone, "--team"), large=june(large, zone, "--team"))
            yield time_ratio(f"A team's 30 days by day and model on 10 million requests, {zone}", found["large"],
                             "100,000", found["small"], 2)

        def with_no_copy(member: Book) -> Callable[[], Run]:
            report = june(member, "UTC", "--team")

            def first_pull() -> Run:
                shutil.rmtree(f"{member.path}.team")
                return report()
            return first_pull

        found = alternate(bench.rounds, small=with_no_copy(small), large=with_no_copy(large))
        yield time_ratio("The same in UTC, as a member's first pull", found["large"], "100,000", found["small"], 2)


def team_crowd(bench: Workbench) -> Iterator[Row]:
    with team_server() as server:
        member = server.new_team("crowd", book_of_responses(bench, "api-100k"))
        member.run("team", "push")
        numbers = itertools.count()

        def push_a_few() -> Run:
            log = member.folder / "few.jsonl"
            log.write_text("".join(json.dumps({
                "id": f"few-{next(numbers)}", "object": "chat.completion", "created": 1782820800, "model": "gpt-4.1",
                "usage": {"prompt_tokens": 1000, "completion_tokens": 100}}) + "\n" for _ in range(10)))
            member.run("import", log)
            result = member.run("team", "push")
            expect(result.json()["added"], 10)
            return result

        found = alternate(bench.rounds, few=push_a_few, none=lambda: member.run("team", "push"))
        yield time_ratio("Pushing 10 requests", found["few"], "none", found["none"], None)

        server.sql("crowd", MORE_MEMBERS)
        sums, size = map(int, server.sql("crowd", "SELECT count(*), pg_total_relation_size('meterbook.day_sums') "
                                                  "FROM meterbook.day_sums").output.split(b"|"))
        first = member.run("team", "pull")
        expect(first.json()["members"], 10_000)
        yield rate(f"The first pull of 10,000 members' month, {sums:,} sums", first, sums)
        copy = sum(file.stat().st_size for file in member.path.with_suffix(".sqlite.team").iterdir())
        yield Row("The store, for each sum", f"{size / 2**20:.0f} MiB", "", size / sums, None, "bytes")
        yield Row("The copy, for each sum", f"{copy / 2**20:.0f} MiB", "", copy / sums, None, "bytes")

        def report() -> Run:
            return member.run("usage", "--team", "--month", "2026-06", "--by", "day,model")

        def after_a_push() -> Run:
            push_a_few()
            return report()

        found = alternate(bench.rounds, changed=after_a_push, same=report)
        yield time_ratio("Their 30 days by day and model, when a day has changed", found["changed"], "when none has",
                         found["same"], None)
