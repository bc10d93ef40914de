import json
import shutil
import subprocess

import numpy as np
import pytest

from sphaerica.codegen import routines
from sphaerica.codegen.digits.measuring import points
from sphaerica.codegen.manifest import recall_standings
from sphaerica.codegen.targets import TARGETS
from sphaerica.derivations.topics import all_topics

RUN = """
import { readFileSync } from "node:fs";
const found = {};
for (const [module, name, points] of JSON.parse(readFileSync(0, "utf8"))) {
    const kernel = (await import(`./${module}.mjs`))[name];
    const results = points.map((point) => kernel(...point));
    found[name] = results.map((x) => (typeof x === "number" ? [x] : Object.values(x).flat(2)));
}
console.log(JSON.stringify(found));
"""


def shaped(point, parameters):
    """JavaScript takes a vector or a matrix as nested arrays."""
    numbers = iter(point)
    return [np.reshape([next(numbers) for _ in x.slots], x.shape).tolist() for x in parameters]


@pytest.mark.skipif(not shutil.which("node"), reason="Node is not installed")
def test_every_kernel_agrees_with_its_numpy_module(tmp_path, monkeypatch, back_ends):
    monkeypatch.setattr(routines, "require_proofs", lambda kernels: None)
    recall_standings([kernel for topic in all_topics() for kernel in topic.kernels])
    modules = routines.modules_of(all_topics())
    parameters = {routine.name: routine.parameters for module in modules for routine in module.routines}
    for name, text in (TARGETS["js"].files(modules) | {"run.mjs": RUN}).items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    cases = [(topic.name, kernel, points(kernel, 30)) for topic in all_topics() for kernel in topic.kernels]
    given = json.dumps(
        [
            (module, kernel.name, [shaped(point, parameters[kernel.name]) for point in where])
            for module, kernel, where in cases
        ]
    )
    run = subprocess.run(
        ["node", tmp_path / "run.mjs"], input=given, capture_output=True, text=True, check=True
    )
    found, compared = json.loads(run.stdout), 0
    for module, kernel, where in cases:
        _, on_numpy = next(back_ends("sphaerica.generated", module, kernel.name, len(kernel.trace.results)))
        where = np.transpose(where)
        # Two maths libraries round differently, so a result may move as far as rounded arguments move it.
        jolts = 1 + 2.0**-50 * np.random.default_rng(1).integers(-1, 2, (40, *where.shape))
        expected = np.atleast_2d(on_numpy(*where))
        with np.errstate(all="ignore"):
            jolted = np.reshape(on_numpy(*np.swapaxes(where * jolts, 0, 1)), (len(expected), 40, -1))
            slack = 16 * np.abs(jolted - expected[:, None]).max(axis=1) + 1e-13 * np.abs(expected)
            apart = np.abs(np.array(found[kernel.name], dtype=float).T - expected)
        steady = np.isfinite(slack)
        assert (apart[steady] <= slack[steady]).all(), kernel.name
        compared += steady.sum()
    assert compared > 10 * len(cases)
