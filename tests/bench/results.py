"""The rows of the benchmark's table."""

from dataclasses import dataclass

from timing import Run


@dataclass
class Row:
    work: str
    ours: str
    beside: str
    figure: float
    target: float | None
    unit: str = "×"
    is_floor: bool = False  # The target is the least that will do, not the most.

    def is_missed(self) -> bool:
        return self.target is not None and (self.figure < self.target if self.is_floor else self.figure > self.target)

    def text(self) -> str:
        outcome = "**missed**" if self.is_missed() else "met"
        verdict = "" if self.target is None else f"{self.target:g} {self.unit}, {outcome}"
        figure = f"{self.figure:.3g}" if self.figure < 999 else f"{self.figure:.0f}"
        return f"| {self.work} | {self.ours} | {self.beside} | {figure} {self.unit} | {verdict} |"


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def time_ratio(work: str, ours: Run, peer_name: str, peer: Run, target: float | None) -> Row:
    return Row(work, duration(ours.seconds), f"{peer_name}, {duration(peer.seconds)}", ours.seconds / peer.seconds,
               target)
