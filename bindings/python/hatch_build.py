"""Compiles the library and the command into the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class GoBuild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("building globopt needs Go 1.26 or later on PATH, and a C compiler")
        self._scratch = tempfile.TemporaryDirectory()
        library, command = Path(self._scratch.name, "libglobopt.so"), Path(self._scratch.name, "globopt")
        self._go("./capi", library, "-buildmode=c-shared", cgo=True)
        self._go("./cmd/globopt", command)

        if version == "editable":
            in_place = Path(self.root, "bindings/python/src/globopt", library.name)
            in_place.unlink(missing_ok=True)  # a running process may have the old one mapped
            shutil.copy(library, in_place)
        else:
            build_data["force_include"][str(library)] = f"globopt/{library.name}"
        build_data["shared_scripts"][str(command)] = command.name
        # ctypes ties the wheel to the platform, but to no version of Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

    def _go(self, package: str, output: Path, *flags: str, cgo: bool = False) -> None:
        command = ["go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", *flags, "-o", str(output), package]
        subprocess.run(command, cwd=self.root, env=os.environ | {"CGO_ENABLED": str(int(cgo))}, check=True)
