"""Each command's JSON keeps its keys. Running this file in a checkout prints those of that release."""

import json
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

HERE = Path(__file__).parent
COMMANDS = (
    r"check '\cos a = \cos b \cos c - \sin b \sin c \cos A' --setting triangle",
    "check {stored}/worksheet.md",
    "eclipse solar 2024",
    "eclipse solar 2024-04-08",
    "eclipse solar 2024-04-08 --at 32.78,-96.80",
    "eclipse solar 2024 --at 32.78,-96.80",
    "eclipse solar 2024-04-08 --elements",
    "eclipse solar 2024-04-08 --path",
    "eclipse lunar 2025",
    "eclipse lunar 2025-09-07",
    "eclipse lunar 2025-09-07 --at 52.2,21",
    "ephemeris {stored}/orbit.json --from 1863-10-01 --to 1863-10-11 --step 10d --at 767",
    "errata laska-1896/01",
    "examples laska-1896/01",
    "fit examples/titania.csv --model 'x = a*cos(b° + c*t°)' --start a=33,b=220,c=41",
    "generate {stored}/kernel_file.py --out {scratch}/kernels --target numpy",
    "occultation Regulus 2026 --at 50.14,8.65",
    "orbit examples/eurynome.txt",
    "place 06:45:08.917 -16:42:58.02 2025-01-15T22:00 --at -33.87,18.42,10",
    "satellite io --from 2024-12-07 --to 2024-12-09 --ephemeris {io}",
    "show delambre",
    "show separation",
    "show sphere",
    "time 1911-11-15T18:00 --longitude 1h19m50.27s",
    "transit 2012",
    "transit 2012-06-06",
    "transit 2012-06-06 --at 35.7,139.7",
    "verify laska-1896/01",
    "verify series",
)


def keys(value, path=""):
    if isinstance(value, list):
        return {f"{path}[]"}.union(*(keys(item, f"{path}[]") for item in value))
    if isinstance(value, dict) and not path.endswith(".values"):  # a witness's keys are the user's letters
        return {path}.union(*(keys(item, f"{path}.{key}") for key, item in value.items()))
    return {path}


def words(command, scratch, io_file):
    return [
        *(x.format(stored=HERE / "stored", scratch=scratch, io=io_file) for x in shlex.split(command)),
        "--json",
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_the_keys_are_kept(command, cli, root, tmp_path, io_file, monkeypatch):
    monkeypatch.chdir(root)
    released = json.loads((HERE / "json_keys.json").read_text(encoding="utf-8"))[command]
    assert set(released) - keys(cli(*words(command, tmp_path, io_file)).json) == set()


if __name__ == "__main__":
    lines = []
    with tempfile.TemporaryDirectory() as folder:
        for one in COMMANDS:
            program = [sys.executable, "-m", "sphaerica", *words(one, folder, sys.argv[1])]
            printed = subprocess.run(program, stdout=subprocess.PIPE, check=False).stdout
            lines.append(f"{json.dumps(one)}: {json.dumps(sorted(keys(json.loads(printed)) - {''}))}")
    print("{\n" + ",\n".join(lines) + "\n}")
