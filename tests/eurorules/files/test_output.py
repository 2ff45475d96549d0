import os

import pytest

from eurorules import InputError
from eurorules.files.output import check_output, write_output, writing


def test_a_failure_half_way_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), writing(path) as draft:
        draft.write_text("half")
        raise KeyboardInterrupt
    assert path.read_text() == "old"
    assert list(tmp_path.iterdir()) == [path]


def test_a_full_disk_is_named(tmp_path):
    with pytest.raises(InputError, match="out.csv: cannot be written: no space left"), writing(tmp_path / "out.csv"):
        raise OSError(28, "No space left on device")
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(os.name == "nt", reason="links need rights on Windows")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_known_under_another_name(tmp_path, link):
    source, alias = tmp_path / "members.csv", tmp_path / "alias.csv"
    source.write_text("mine")
    link(source, alias)
    with pytest.raises(InputError, match="it is also an input"):
        write_output(alias, "results", [source])
    assert source.read_text() == "mine"


@pytest.mark.skipif(os.name == "nt", reason="links need rights on Windows")
def test_a_link_and_the_rights_of_its_file_are_kept(tmp_path):
    target, link = tmp_path / "filed.md", tmp_path / "latest.md"
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    write_output(link, "new ²")
    assert link.is_symlink()
    assert target.read_bytes() == "new ²".encode()
    assert target.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("out.txt", r"must end in \.csv or \.xlsx"),
        ("missing/out.csv", "there is no folder"),
        ("folder.csv", "it is a folder"),
    ],
)
def test_what_cannot_be_written_is_refused_beforehand(tmp_path, name, cause):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(InputError, match=cause):
        check_output(tmp_path / name, suffixes=(".csv", ".xlsx"))
