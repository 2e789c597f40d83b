"""Getting the pinned packages, also from the two places that the training corpus does not use."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from beryllium_lsp.source import language_of
from beryllium_lsp.training.corpus.packages import Package, PackageError, fetch, unpack


def prepare(package: Package, language: str | None, work: Path) -> Path:
    folder, downloads = work / "plain" / package.name, work / "downloads"
    if not folder.exists():
        {"conda-forge": install, "github": check_out}.get(package.registry, fetch)(package, downloads, folder)
        for file in list(folder.rglob("*")):
            if file.is_file() and language_of(file.name) != language:
                file.unlink()
    return folder


def install(package: Package, downloads: Path, folder: Path) -> None:
    """Julia's library comes with the program, which Debian 12 does not have."""
    if not shutil.which("micromamba"):
        raise PackageError("micromamba is not installed")
    cache = downloads.resolve() / "conda"
    build = package.archive.removesuffix(".conda").rpartition("-")[2]
    with tempfile.TemporaryDirectory() as scratch:
        prefix = Path(scratch, "prefix")
        command = ["micromamba", "create", "-qy", "--no-deps", "-c", "conda-forge", "-p", str(prefix)]
        settings = {**os.environ, "CONDA_PKGS_DIRS": str(cache), "MAMBA_ROOT_PREFIX": scratch}
        done = subprocess.run([*command, f"{package.package}={package.version}={build}"], env=settings)
        archive = next(cache.rglob(package.archive), None)
        if done.returncode or archive is None:
            raise PackageError(f"{package.archive} could not be installed")
        if hashlib.sha256(archive.read_bytes()).hexdigest() != package.sha256:
            raise PackageError(f"{archive} does not match its pinned checksum")
        for file in (prefix / package.root).rglob("*"):
            path = file.relative_to(prefix / package.root)
            if package.wants(path.as_posix()) and file.is_file():
                (folder / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, folder / path)


def check_out(package: Package, downloads: Path, folder: Path) -> None:
    """Notebooks are seldom packaged. The version is a commit, which stands for a checksum too."""
    archive = downloads.resolve() / package.archive
    archive.parent.mkdir(parents=True, exist_ok=True)
    commands = [
        ["init", "-q"],
        ["fetch", "-q", "--depth=1", f"https://github.com/{package.package}", package.version],
        ["archive", "--output", str(archive), package.version, package.root],
    ]
    with tempfile.TemporaryDirectory() as scratch:
        if not archive.exists() and any(subprocess.call(["git", *each], cwd=scratch) for each in commands):
            raise PackageError(f"commit {package.version} of {package.package} could not be fetched")
    unpack(package, archive, folder)
