"""Writing files: one that something else holds for a moment, and a long table."""

from pathlib import Path

import pytest

from renewmap import files
from renewmap.export.tables import guarded, unguarded


@pytest.mark.parametrize(("refusals", "content"), [(2, "new"), (99, "old")])
def test_a_blocked_replace_is_tried_again_and_then_given_up(tmp_path, monkeypatch, refusals, content):
    path, real_replace, tries = tmp_path / "a.txt", Path.replace, []
    path.write_text("old")

    def blocked_at_first(self, target):
        tries.append(target)
        if len(tries) <= refusals:
            raise PermissionError(13, "Access is denied")
        return real_replace(self, target)

    monkeypatch.setattr(Path, "replace", blocked_at_first)
    monkeypatch.setattr(files.time, "sleep", lambda _: None)
    if content == "old":
        with pytest.raises(PermissionError):
            files.write_text(path, "new")
    else:
        files.write_text(path, "new")
    assert path.read_text() == content and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("text", ["=SUM(A1)", "+x", "-x", "@x", "\tx", "\rx"])
def test_the_guard_against_formulas_is_undone_for_every_start(text):
    assert guarded(text) == "'" + text and unguarded(guarded(text)) == text


@pytest.mark.parametrize("cell", ["'s-Hertogenbosch", "-3.5", "Amman", 4.0])
def test_other_cells_pass_the_guard_unchanged(cell):
    assert guarded(cell) == unguarded(cell) == cell


@pytest.mark.parametrize("count", [0, 1, 2500])
def test_a_long_table_comes_back_whole_and_its_file_is_never_empty(tmp_path, count):
    rows = [["عمّان\u2028\n", number, 0.1, None] for number in range(count)]
    files.write_json_rows(tmp_path / "rows.jsonl", rows)
    assert list(files.read_json_rows(tmp_path / "rows.jsonl")) == rows
    assert (tmp_path / "rows.jsonl").stat().st_size > 0
