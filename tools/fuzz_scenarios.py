"""Hold bdrp_sumo to plain SUMO on generated scenarios, and print the seeds on which it fails."""

import argparse
import logging
import shutil
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

from generated.checks import Finding, Verdict, check, run_plain
from generated.outputs import check_outputs
from generated.scenario import draw_scenario

from bdrp_sumo.errors import BdrpError


def try_seed(seed: int, folder: Path, features: list[str] | None, strategy: str) -> tuple[list[str], Verdict | None]:
    """The scenario's features, and the verdict. There is none if plain SUMO cannot run the scenario."""
    draft, roads = draw_scenario(seed, folder, features)
    try:
        plain = run_plain(draft)
    except BdrpError as error:
        print(f"skipped: {seed}. {error}")
        return draft.features, None
    try:
        verdict = check(draft, roads, plain, strategy)
        verdict.findings.extend(check_outputs(draft))
        return draft.features, verdict
    except Exception:
        return draft.features, Verdict([Finding("crashed", traceback.format_exc())])


def fewest_features(seed: int, folder: Path, features: list[str], kind: str, strategy: str) -> list[str]:
    """Leave out each feature in turn, for good if the fault stays."""
    for feature in list(features):
        fewer = [each for each in features if each != feature]
        verdict = try_seed(seed, folder, fewer, strategy)[1]
        if verdict and any(finding.kind == kind for finding in verdict.findings):
            features = fewer
    return features


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int, help="The first seed.")
    parser.add_argument("count", type=int, nargs="?", default=1, help="How many seeds. Default: 1.")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="Keep each seed with a finding in DIR/SEED.")
    parser.add_argument("--features", nargs="*", metavar="NAME", help="These features, and not a random mix.")
    parser.add_argument("--shrink", action="store_true", help="Find the fewest features that show each fault.")
    parser.add_argument("--strategy", default="bdrp")
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    tally: Counter[str] = Counter()
    for seed in range(args.first, args.first + args.count):
        with tempfile.TemporaryDirectory() as name:
            features, verdict = try_seed(seed, Path(name), args.features, args.strategy)
            if args.shrink and verdict and verdict.faults:
                features = fewest_features(seed, Path(name), features, verdict.faults[0].kind, args.strategy)
                features, verdict = try_seed(seed, Path(name), features, args.strategy)
            if verdict is None:
                tally["that plain SUMO cannot run"] += 1
                continue
            firsts = {finding.kind: finding.text for finding in reversed(verdict.findings)}
            tally.update(["compared", *["with reroutes"] * bool(verdict.reroutes), *["failed"] * bool(verdict.faults)])
            tally.update(f"with '{kind}'" for kind in firsts)
            if firsts:
                print(f"{'FAILED' if verdict.faults else 'doubt'}: {seed} --features {' '.join(features)}")
                print(*(f"    {kind}: {text}" for kind, text in firsts.items()), sep="\n", flush=True)
                if args.keep:
                    shutil.copytree(name, args.keep / str(seed), dirs_exist_ok=True)
    print("Scenarios:", ", ".join(f"{count} {what}" for what, count in tally.items()))
    return 1 if tally["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
