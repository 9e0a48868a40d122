"""How often real threads show each race."""

from __future__ import annotations

from typing import Any

from measure import BINARY, ROOT, heading, row, run


def native(case: str, seconds: float) -> Any:
    return run([BINARY, "native", "--json", "--seconds", seconds, ROOT / "tests" / "cases" / f"{case}.ilv"]).json


def report(case: str, what: str, result: Any, count: int) -> None:
    row(f"`{case}`: {what}", f"{count:,}", f"{100 * count / result['trials']:.2f} %", f"{result['trials'] / result['seconds']:,.0f}")


if __name__ == "__main__":
    heading("In 5 seconds", "Times", "Share of trials", "Trials a second")
    for name, label, wanted in [("lost_update", "an update lost", {"count": 1}), ("store_buffering_sc", "0, 0", {"a": 0, "b": 0})]:
        tally = native(name, 5)
        report(name, label, tally, sum(each["count"] for each in tally["outcomes"] if wanted.items() <= each["values"].items()))
    for name in ("peterson_tso", "peterson_tso_fenced"):
        tally = native(name, 5)
        report(name, "both inside", tally, tally["findings"].get("mutual_exclusion", 0))
