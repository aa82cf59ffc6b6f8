import json
import shlex
import sys

import pytest

from conftest import ROOT, nemesis

FIFO = shlex.join([sys.executable, str(ROOT / "python/examples/fifo_command.py")])


def play(command, *flags):
    return nemesis("simulate", "-k", 2, "--steps", 200, "--algorithm-command", command, *flags)


def test_a_program_plays_as_the_built_in_algorithm(tmp_path):
    (tmp_path / "trace.txt").write_text("\n".join(str(page * page % 7) for page in range(200)))
    for source in (["--adversary", "cruel"], ["--trace", tmp_path / "trace.txt"]):
        for runs in ([], ["--runs", 2]):
            built_in, program = json.loads(play(FIFO, "--algorithm", "fifo", "--json", *source, *runs).stdout)
            assert program == built_in | {"algorithm": "command"}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("no-such-program", "no-such-program cannot be started"),
        ("sh -c 'exit 3'", "step 1: the command ended before it answered (exit status: 3)"),
        ("sleep 100", "gave no answer in 0.5 s"),
        ("echo hello", 'wrote "hello", which is not JSON'),
        ("cat", "but an answer is"),
        ("""yes '{"type": "action", "step": 1, "action": {}}'""", "step 2: the command answered step 1"),
        ("""yes '{"type": "action", "action": {}}'""", "step 3: the cache is full"),
        ("'open", "unclosed quote"),
    ],
)
def test_a_faulty_program_is_named_with_its_fault(command, cause):
    timeout = 0.5 if "sleep" in command else 30
    ended = play(command, "--adversary", "cruel", "--algorithm-timeout", timeout)
    assert ended.returncode == 1 and cause in ended.stderr, ended.stderr
