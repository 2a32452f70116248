"""`tupelo inspect`."""

import argparse
from collections.abc import Mapping

from tupelo.cli import reading
from tupelo.cli.exits import ANSWERED

EXAMPLE = "tupelo inspect problem.xml"


def configure(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    reading.add_file(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(arguments: argparse.Namespace) -> int:
    """Print the structure and the plan."""
    problem = reading.read(arguments)
    from tupelo.solving.tuned.survey import survey

    facts = survey(problem)
    if arguments.json:
        import json

        print(json.dumps(facts))
        return ANSWERED
    least, most = facts["values"]
    values = f"{least:,}" if least == most else f"{least:,} to {most:,}"
    overlaps = facts["overlaps"]
    lines = {
        "variables": f"{facts['variables']:,}, with {values} values",
        "constraints": f"{facts['constraints']:,}; by arity, {_listed(facts['arities'])}",
        "tables": f"{facts['tables']:,}, with {facts['rows']:,} rows in all; "
        f"{facts['relations']:,} different",
        "overlaps": "too many to count"
        if overlaps is None
        else f"pairs of tables by shared variables, {_listed(overlaps)}",
        "parts": f"{facts['parts']:,}" + ", solved one by one" * (facts["parts"] > 1),
    }
    for title, text in lines.items():
        print(f"{title:<12} {text}")
    for step, each in enumerate(facts["plan"], 1):
        print(f"{'plan' * (step == 1):<12} {step}. {each['form']}: {each['reason']}")
    if len(facts["plan"]) > 1:
        print(f"{'':<12} Each joins in if the search goes on; the most promising gets the time.")
    return ANSWERED


def _listed(histogram: Mapping[str, int]) -> str:
    return ", ".join(f"{key}: {count:,}" for key, count in histogram.items()) or "none"
