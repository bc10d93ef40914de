"""The part of the build that pyproject.toml cannot state: four folders under one name, and the C kernels."""

import runpy
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

FOLDERS = {
    "sphaerica": "sphaerica",
    "sphaerica.codegen": "codegen",
    "sphaerica.derivations": "derivations",
    "sphaerica.generated": "generated",
}
# The handbook takes the manual in, so a wheel carries it too.
MANUAL = {"sphaerica._manual": "docs"}


class BuildKernels(build_ext):
    """Compiles as `sphaerica generate` does. The extension is optional: without it NumPy serves."""

    def build_extension(self, extension: Extension) -> None:
        builder = runpy.run_path("generated/_build.py")
        try:
            builder["build"](Path("generated/_c"), Path(self.get_ext_fullpath(extension.name)))
        except builder["BuildError"] as error:
            raise CompileError(str(error)) from None


setup(
    packages=[
        ".".join((name, *marker.parent.relative_to(folder).parts))
        for name, folder in FOLDERS.items()
        for marker in sorted(Path(folder).rglob("__init__.py"))
    ]
    + list(MANUAL),
    package_dir=FOLDERS | MANUAL,
    package_data={
        "": [
            "py.typed",
            "*.pyi",
            "*.jinja",
            "*.lark",
            "*.md",
            "*/*.md",
            "*/*.links",
            "*.csv",
            "*.txt",
            "_c/*",
        ],
        "sphaerica._manual": ["*.png", "*.svg"],
        "sphaerica.workbench._handbook": ["static/*", "templates/*"],
    },
    ext_modules=[Extension("sphaerica.generated._native", sources=[], optional=True)],
    cmdclass={"build_ext": BuildKernels},
)
