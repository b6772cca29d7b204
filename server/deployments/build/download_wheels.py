"""Runs pip for another machine, and lets it run nothing else.

Usage: download_wheels.py PYTHON_VERSION SYS_PLATFORM SYSTEM OS_NAME MACHINE PIP_ARGUMENT...
"""

import importlib
import re
import runpy
import sys
import zipfile
from email.parser import BytesHeaderParser
from pathlib import Path

STARTS_A_PROGRAM = {"subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "os.spawn"}
MARKERS = ("sys_platform", "platform_system", "os_name", "platform_machine")


def forbid_programs(event: str, _arguments: tuple[object, ...]) -> None:
    """Even with --only-binary, pip builds a source package that a wheel names by its address."""
    if event in STARTS_A_PROGRAM:
        raise PermissionError("A build runs no code of a package. Only wheels can be packed.")


def refuse_addresses(wheel: Path) -> None:
    """An address would have the server fetch a file of its own, or from any host."""
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            if not re.fullmatch(r"[^/]+\.dist-info/METADATA", name):
                continue
            with archive.open(name) as file:
                metadata = BytesHeaderParser().parse(file)
            if any("@" in str(line) for line in metadata.get_all("Requires-Dist", [])):
                sys.exit(f"{wheel.name} names a dependency by its address, which is not followed.")


def pretend_to_be(target: dict[str, str]) -> None:
    """pip picks wheels for --platform, but reads markers as the machine that it runs on."""
    markers = vars(importlib.import_module("pip._vendor.packaging.markers"))
    own: dict[str, str] = markers["default_environment"]()
    if own["python_version"] != target["python_version"]:
        own["python_full_version"] = f"{target['python_version']}.0"
    markers["default_environment"] = lambda: {**own, **target}


def main() -> None:
    version = sys.argv[1] or f"{sys.version_info.major}.{sys.version_info.minor}"
    target = dict(zip(MARKERS, sys.argv[2:6], strict=True))
    print(f"Gathering wheels for Python {version} on {target['platform_system']} {sys.argv[5]}")
    for wheel in Path("local").glob("*.whl"):
        try:
            refuse_addresses(wheel)
        except zipfile.BadZipFile:
            sys.exit(f"{wheel.name} is not a valid wheel.")
    try:
        pretend_to_be({**target, "python_version": version})
    except ModuleNotFoundError:
        sys.exit("The server's Python has no pip. Install it, or set JIGLINE_PYTHON.")
    sys.addaudithook(forbid_programs)
    sys.argv = ["pip", *sys.argv[6:], f"--python-version={version}"]
    runpy.run_module("pip", run_name="__main__", alter_sys=True)


main()
