"""At the end, compares what the server has with what the bots were told."""

import json
import subprocess
from pathlib import Path

from nemesis_client import Client, Export, MatchInfo, NemesisError

from .ledger import Ledger, MatchKey, key_of


def audit(admin: Client, binary: Path, bots: list[str], logs: Path, ledger: Ledger) -> None:
    stored = {key_of(info): info for info in admin.matches()}
    for key, span in ledger.matches.items():
        if key not in stored and not ledger.may_be_lost(span):
            ledger.fail("loss", f"match {key[0]} is gone")
    for key in ledger.steps.keys() - stored.keys():
        _compare_steps(key, None, ledger)
    for key, info in stored.items():
        failures = len(ledger.failures)
        try:
            export = admin.match(info["id"]).export()
        except NemesisError as error:
            ledger.fail("verify", f"match {info['id']} cannot be exported: {error}")
            continue
        _compare_steps(key, export, ledger)
        _verify(export, binary, ledger)
        if info["player"] in bots or info.get("algorithm_player") in bots:
            _check_ending(info, ledger)
        if len(ledger.failures) > failures:
            (logs / f"match-{info['id']}.json").write_text(json.dumps(export))


def _compare_steps(key: MatchKey, export: Export | None, ledger: Ledger) -> None:
    stored = {step["step"]: dict(step) for step in export["steps"]} if export else {}
    wrong = []
    for step, span in ledger.steps.get(key, ()):
        ledger.counts["steps answered"] += 1
        # An answer leaves out what the model withholds.
        if dict(step).items() <= stored.get(step["step"], {}).items():
            continue
        if ledger.may_be_lost(span):
            ledger.counts["of them lost with a lagging replica"] += 1
        else:
            wrong.append(f"answered {step} from {span}, but stored {stored.get(step['step'])}")
    if wrong:
        ledger.fail("loss", f"match {key[0]} has {len(wrong)} steps lost or changed; it {wrong[0]}")


def _verify(export: Export, binary: Path, ledger: Ledger) -> None:
    info = export["match"]
    if not info["finished_at"]:
        ledger.counts["matches not over, so not verified"] += 1
        return
    done = subprocess.run(
        [binary, "verify", "-"],
        input=json.dumps(export),
        capture_output=True,
        text=True,
        timeout=60,
        check=False,
    )
    if done.returncode:
        ledger.fail("verify", f"match {info['id']}: {done.stderr.strip()}")
    else:
        ledger.counts["exports verified"] += 1


def _check_ending(info: MatchInfo, ledger: Ledger) -> None:
    name = f"match {info['id']}"
    if key_of(info) not in ledger.matches and not info["tournament"]:
        ledger.fail("duplicate", f"{name} was created, but its bot was given another")
    elif info["status"] == "forfeited":
        ledger.fail("forfeit", f"{name} was forfeited by its {info['forfeited_by']} at {info['finished_at']}")
    # The end of the run ends the tournaments, with the matches that are live in them.
    elif info["status"] in ("abandoned", "live") and not info["tournament"]:
        ledger.fail("loss", f"{name} is {info['status']}, though its bots played to the end")
