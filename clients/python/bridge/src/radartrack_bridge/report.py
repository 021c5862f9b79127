"""The account of one reading: what was passed over, what was lost, and what was assumed."""

import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

_MOST_WARNINGS_OF_A_KIND = 5


def printable(text: str) -> str:
    """`text` on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


class Report:
    """Tells a person, on standard error. Each kind of thing that it counts is a plural."""

    def __init__(self) -> None:
        self.skipped: Counter[str] = Counter()
        self.lost: Counter[str] = Counter()
        self._warnings: set[str] = set()

    def skip(self, what: str, count: int = 1) -> None:
        """Counts things that hold no plots by design."""
        self.skipped[what] += count

    def lose(self, what: str, detail: str) -> None:
        """Counts a loss. `detail` gives its place and its cause."""
        self.lost[what] += 1
        if self.lost[what] <= _MOST_WARNINGS_OF_A_KIND:
            self.say("warning", detail)

    def warn(self, message: str) -> None:
        """Says, once, something that is no loss, such as an assumption."""
        if message not in self._warnings:
            self._warnings.add(message)
            self.say("warning", message)

    @contextmanager
    def damage(self, what: str, place: str) -> Iterator[None]:
        """Makes a loss of whatever a library raises when it is given damaged bytes."""
        try:
            yield
        except (BrokenPipeError, MemoryError):
            raise
        except Exception as error:
            self.lose(what, f"{place}: {str(error)[:200] or type(error).__name__}")

    def summarise(self) -> None:
        for heading, counts in ("skipped", self.skipped), ("lost", self.lost):
            if counts := +counts:
                self.say(heading, ", ".join(f"{what}: {count}" for what, count in counts.items()))

    def say(self, *words: str) -> None:
        print("radartrack-bridge:", ": ".join(map(printable, words)), file=sys.stderr, flush=True)


class InlineReport(Report):
    """Tells `radartrack`, in lines among the rows that start with ASCII's record separator."""

    def __init__(self, out: TextIO) -> None:
        super().__init__()
        self._out = out

    def lose(self, what: str, detail: str) -> None:
        self.say("lost", what, detail)

    def summarise(self) -> None:
        for what, count in (+self.skipped).items():
            self.say("skipped", what, str(count))

    def say(self, *words: str) -> None:
        self._out.write("\x1e" + "\t".join(map(printable, words)) + "\n")
