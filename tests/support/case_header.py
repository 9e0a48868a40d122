"""Reads a program whose comments give its right answers:

    // options: --memory tso     the flags to check it with
    // expect: assertion         the exact set of finding kinds, or `none`
    // outcome: {"count": 1}     one line each; no line means that no run finishes

Those of tests/c and tests/slides give no outcomes, and may have these:

    // may: data_race            kinds that may be found as well
    // output: "3\\n"            one line for each text that a finished run prints
    // warns: ...                there is a warning
    // incomplete: ...           the search does not finish

As a script, `case_header.py OUTPUT FILE...` writes them as JSON, for the C++ tests.
"""

import json
import re
import sys
from pathlib import Path


def read_case(code):
    def lines(key):
        return re.findall(rf"^\s*// {key}: (.*)", code, re.MULTILINE)

    findings = set(re.findall(r"\w+", " ".join(lines("expect"))))
    if not findings:
        raise ValueError(f"there is no `// expect:` line in:\n{code}")
    return {"code": code, "options": " ".join(lines("options")).split(), "findings": sorted(findings - {"none"}),
            "outcomes": [json.loads(line) for line in lines("outcome")], "may": " ".join(lines("may")).split(),
            "outputs": [json.loads(line) for line in lines("output")], "warns": bool(lines("warns")),
            "incomplete": bool(lines("incomplete"))}


if __name__ == "__main__":
    output, *files = map(Path, sys.argv[1:])
    output.write_text(json.dumps({file.stem: read_case(file.read_text(encoding="utf-8")) for file in files}))
