"""Pinned packages: downloaded with their registry's own client, checked, and unpacked to source files."""

from __future__ import annotations

import hashlib
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from beryllium_lsp.source import language_of

TRAINING_PACKAGES = Path(__file__).with_name("packages.toml")
APT_SOURCES = Path("/etc/apt/sources.list.d")


class PackageError(Exception):
    """A package could not be had; the message names the cause."""


@dataclass(frozen=True, slots=True)
class Package:
    name: str
    registry: str  # pypi-wheel, npm, debian-binary or debian-source
    package: str
    version: str
    archive: str
    sha256: str
    root: str  # the folder inside the archive that paths are relative to
    include: Sequence[str] = ("",)  # path prefixes
    exclude: Sequence[str] = ()  # substrings of "/" + path
    licence: str = ""
    # By path, the first and last lines of functions to blank, where leaving out the file would cost too much.
    omit: Mapping[str, Sequence[Sequence[int]]] = field(default_factory=dict)

    def wants(self, path: str) -> bool:
        return (
            language_of(path) is not None
            and path.startswith(tuple(self.include))
            and not any(part in f"/{path}" for part in self.exclude)
        )


def read_packages(listing: Path = TRAINING_PACKAGES) -> list[Package]:
    return [Package(**entry) for entry in tomllib.loads(listing.read_text(encoding="utf-8"))["project"]]


def fetch(package: Package, downloads: Path, target: Path) -> None:
    """Make `target` hold exactly the package's wanted source files."""
    unpack(package, download(package, downloads), target)


def download(package: Package, downloads: Path) -> Path:
    archive = downloads / package.archive
    if not archive.exists():
        downloads.mkdir(parents=True, exist_ok=True)
        # A client may fail over files that are not needed, so the archive decides, not the exit status.
        complaint = _run(_client_command(package, downloads.resolve()), downloads)
        if not archive.exists():
            raise PackageError(f"{package.archive} could not be downloaded: {complaint or 'no such file'}")
    if hashlib.sha256(archive.read_bytes()).hexdigest() != package.sha256:
        raise PackageError(f"{archive} does not match its pinned checksum; delete it to download it again")
    return archive


def unpack(package: Package, archive: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    # Unpacked beside the target and renamed, so that an interrupted run leaves no half package.
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".") as scratch:
        everything, wanted = Path(scratch, "everything"), Path(scratch, "wanted")
        extract(archive, everything)
        root = everything / package.root
        for file in root.rglob("*"):
            path = file.relative_to(root).as_posix()
            if package.wants(path) and file.is_file() and not file.is_symlink():
                (wanted / path).parent.mkdir(parents=True, exist_ok=True)
                (wanted / path).write_bytes(_blanked(file.read_bytes(), package.omit.get(path, ())))
        if not wanted.exists():
            raise PackageError(f"{package.archive} holds no wanted source file under {package.root!r}")
        shutil.rmtree(target, ignore_errors=True)
        wanted.rename(target)


def _blanked(data: bytes, spans: Sequence[Sequence[int]]) -> bytes:
    lines = data.splitlines(keepends=True)
    for first, last in spans:
        lines[first - 1 : last] = [b"\n"] * (last - first + 1)
    return b"".join(lines)


def extract(archive: Path, folder: Path) -> None:
    folder.mkdir(parents=True)
    if archive.suffix in (".whl", ".zip"):
        shutil.unpack_archive(archive, folder, "zip")
        return
    tool = ["dpkg-deb", "-x"] if archive.suffix == ".deb" else ["tar", "-xf"]
    into = ["."] if archive.suffix == ".deb" else []
    if complaint := _run([*tool, str(archive.resolve()), *into], folder):
        raise PackageError(f"{archive.name} could not be unpacked: {complaint}")


def _client_command(package: Package, downloads: Path) -> list[str]:
    name, version = package.package, package.version
    match package.registry:
        case "pypi-wheel":
            pip = [sys.executable, "-P", "-m", "pip", "download", "-q", "--no-deps"]
            return [*pip, "--only-binary", ":all:", f"{name}=={version}"]
        case "npm":
            return ["npm", "pack", "--ignore-scripts", f"{name}@{version}"]
        case "debian-binary":
            return [*_apt(downloads / "apt"), "download", f"{name}={version}"]
        case "debian-source":
            return [
                *_apt(downloads / "apt"),
                "source",
                "--download-only",
                "--only-source",
                f"{name}={version}",
            ]
    raise PackageError(f"{package.name} names an unknown registry, {package.registry!r}")


def _apt(state: Path) -> list[str]:
    """apt-get with source packages enabled, leaving the system's own lists alone."""
    options = [
        f"Dir::Etc::sourceparts={state}",
        f"Dir::State::lists={state}/lists",
        "Dir::Cache::pkgcache=",
        "Dir::Cache::srcpkgcache=",
    ]
    command = ["apt-get", "-qq", *(word for option in options for word in ("-o", option))]
    if not any(state.glob("lists/*Sources*")):
        system = APT_SOURCES / "debian.sources"
        if not system.exists():
            raise PackageError(f"Debian packages need apt-get and {system}")
        (state / "lists/partial").mkdir(parents=True, exist_ok=True)
        (state / system.name).write_text(re.sub(r"(?m)^Types:.*", "Types: deb deb-src", system.read_text()))
        if complaint := _run([*command, "update"], state):
            raise PackageError(f"apt-get update failed: {complaint}")
    return command


def _run(command: Sequence[str], folder: Path) -> str:
    """The last line of a failed command's messages; empty when it succeeded."""
    try:
        result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    except FileNotFoundError:
        return f"{command[0]} is not installed"
    if result.returncode == 0:
        return ""
    return (result.stderr.strip().splitlines() or [f"{command[0]} exited with {result.returncode}"])[-1]
