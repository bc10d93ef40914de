"""What the compilers make of the kernels."""

import importlib
import platform
import re
import shutil
import subprocess

import pytest

from sphaerica.codegen import generate
from sphaerica.codegen.digits.measuring import BOUND, Yardstick, points
from sphaerica.codegen.sources import topic_in_file
from sphaerica.derivations.topics import topic
from sphaerica.generated import _backend

pytestmark = pytest.mark.skipif(
    platform.machine() != "x86_64" or not shutil.which("objdump"), reason="this reads x86-64 with objdump"
)
ARITHMETIC = r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)"
SOME_OF_OURS = """
from sphaerica.derivations import kernel_from
from sphaerica.derivations.topics import topic

wanted = {"sphere": "separation solve_ssa", "kepler": "eccentric_anomaly"}
wanted["least_squares"] = "probability_within"
copies = [
    kernel_from(k.name, [a.symbol for a in k.arguments], [r.expression for r in k.trace.results])
    for name, names in wanted.items()
    for k in topic(name).kernels
    if k.name in names.split()
]
"""


def not_vectorised(binary):
    command = ["objdump", "--disassemble", "--no-show-raw-insn", binary]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    blocks = re.findall(
        r"^\w+ <((?:avx512|avx2|baseline)_of_\w+)>:\n(.*?)\n\n", listing, re.DOTALL | re.MULTILINE
    )
    assert blocks
    # clang keeps a scalar copy of each loop beside the packed one.
    return [
        name
        for name, code in blocks
        if len(re.findall(f"{ARITHMETIC}sd", code)) > 2 * len(re.findall(f"{ARITHMETIC}pd", code))
        or re.search(r"\bcall.*<(?!memset|memcpy)", code)
    ]


@pytest.mark.skipif(not _backend._native, reason="the kernels are not compiled")
def test_every_kernel_is_vectorised_for_every_instruction_set():
    assert not_vectorised(_backend._native.__file__) == []


@pytest.mark.skipif(not shutil.which("clang"), reason="clang is not installed")
def test_clang_builds_them_too(tmp_path, monkeypatch, back_ends):
    (source := tmp_path / "some.py").write_text(SOME_OF_OURS)
    monkeypatch.setenv("CC", "clang")
    assert generate(source, tmp_path / "by_clang").compiled
    monkeypatch.syspath_prepend(tmp_path)
    assert not_vectorised(importlib.import_module("by_clang._backend")._native.__file__) == []

    originals = {k.name: k for name in ("sphere", "kepler", "least_squares") for k in topic(name).kernels}
    copies = topic_in_file(source).kernels
    assert len(copies) == 4
    for kernel in (originals[copy.name] for copy in copies):
        yardstick = Yardstick.of(kernel, points(kernel, 60))
        for name, function in back_ends("by_clang", "some", kernel.name, len(kernel.trace.results)):
            assert yardstick.worst(function).units <= BOUND, (kernel.name, name)
