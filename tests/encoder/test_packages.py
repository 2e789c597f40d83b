import hashlib
import io
import tarfile
import zipfile
from dataclasses import replace

import pytest

from benchmarks import DATA
from beryllium_lsp.training.corpus.files import lowered_files
from beryllium_lsp.training.corpus.packages import Package, PackageError, fetch, read_packages
from beryllium_lsp.training.corpus.pinned import pinned_corpus
from beryllium_lsp.training.job import TrainingError

FILES = {
    "pkg/src/a.py": "def a():\n    return 1\n",
    "pkg/src/tests/b.py": "",
    "pkg/src/notes.txt": "",
    "pkg/docs/c.py": "",
}


def downloaded(downloads, archive="p.whl"):
    """A package whose archive is already there, so that no registry is asked."""
    downloads.mkdir(parents=True, exist_ok=True)
    if archive.endswith(".whl"):
        with zipfile.ZipFile(downloads / archive, "w") as wheel:
            for path, text in FILES.items():
                wheel.writestr(path, text)
    else:
        with tarfile.open(downloads / archive, "w:gz") as tar:
            for path, text in FILES.items():
                entry = tarfile.TarInfo(path)
                entry.size = len(text)
                tar.addfile(entry, io.BytesIO(text.encode()))
    checksum = hashlib.sha256((downloads / archive).read_bytes()).hexdigest()
    return Package("p", "npm", "p", "1", archive, checksum, "pkg", ["src/"], ["/tests/"])


def files_in(folder):
    return sorted(file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file())


@pytest.mark.parametrize("archive", ["p.whl", "p.tgz"])
def test_only_wanted_source_files_are_unpacked(tmp_path, archive):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/stale.py").write_text("")
    fetch(downloaded(tmp_path / "downloads", archive), tmp_path / "downloads", tmp_path / "out")
    assert files_in(tmp_path / "out") == ["src/a.py"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"sha256": "0" * 64}, "does not match its pinned checksum"),
        ({"root": "elsewhere"}, "no wanted source file"),
        ({"archive": "absent.tgz", "registry": "floppy"}, "unknown registry"),
    ],
)
def test_a_wrong_pin_names_its_fault(tmp_path, change, message):
    with pytest.raises(PackageError, match=message):
        fetch(replace(downloaded(tmp_path), **change), tmp_path, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_missing_client_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(PackageError, match="npm is not installed"):
        fetch(replace(downloaded(tmp_path), archive="absent.tgz"), tmp_path, tmp_path / "out")


def test_the_corpus_follows_its_listing(tmp_path):
    package, listing = downloaded(tmp_path / "downloads"), tmp_path / "packages.toml"

    def corpus(include, sha256=package.sha256):
        keys = {"name": "p", "registry": "npm", "package": "p", "version": "1", "archive": "p.whl"}
        keys |= {"sha256": sha256, "root": "pkg", "include": [include]}
        listing.write_text("[[project]]\n" + "".join(f"{key} = {value!r}\n" for key, value in keys.items()))
        [folder] = pinned_corpus(tmp_path, lambda *_: None, listing)
        return files_in(folder)

    assert corpus("docs/") == ["docs/c.py"]
    assert corpus("src/a") == ["src/a.py"]
    with pytest.raises(TrainingError, match=r"training package p: .*checksum"):
        corpus("src/a", "0" * 64)


def test_no_training_package_is_in_the_benchmark():
    training, benchmark = read_packages(), read_packages(DATA / "corpus.toml")
    assert not {package.package for package in training} & {package.package for package in benchmark}
    assert len({package.name for package in training}) == len(training)
    assert all(package.licence and len(package.sha256) == 64 for package in training)


def test_a_folder_is_read_as_the_index_reads_it(tmp_path):
    (tmp_path / ".gitignore").write_text("built.py\n")
    for name in ("kept.py", "built.py"):
        (tmp_path / name).write_text("def f(x):\n    return x\n")
    (tmp_path / "binary.c").write_bytes(bytes(range(256)) * 4)
    [file] = lowered_files([tmp_path])
    assert (file.path, [procedure.name for procedure in file.source.procedures]) == ("kept.py", ["f"])


def test_omitted_lines_are_blanked(tmp_path):
    fetch(replace(downloaded(tmp_path), omit={"src/a.py": [[1, 1]]}), tmp_path, tmp_path / "out")
    assert (tmp_path / "out/src/a.py").read_text() == "\n    return 1\n"


def test_no_training_package_is_copyleft():
    assert not [each.name for each in read_packages() if "GPL" in each.licence or "MPL" in each.licence]
