"""Work that is saved is not lost: to another server, to an edit, or to a damaged file."""

import json

import pytest

import omrnet
from omrnet.errors import EditError
from tests.music import TUNE_NOTES, describe, picture, save, spines


def moved(visitor, note):
    return visitor.change("edits", edit={"op": "move", "steps": 1, "symbol": visitor.note(note)})


def test_two_servers_on_one_folder_keep_each_others_edits(start, tune):
    first, second = start(), start()
    id = first.upload(("tune.png", tune.read_bytes()))["id"]
    second.visit(id)
    work, last = second.work_folder.work(id), second.note(-1)
    assert "error" not in moved(first, 0)
    with pytest.raises(EditError, match="changed in another window"):  # a request that was already under way
        work.saved.replace(work.shown)
    assert "error" in second.change("edits", edit={"op": "move", "steps": 1, "symbol": last})
    second.visit(id)
    assert "error" not in moved(second, -1)
    first.visit(id)
    assert describe(first.score) == "G" + TUNE_NOTES[1:].replace("F4/2.", "G4/2.")


@pytest.mark.parametrize("says_so", [True, False], ids=["noted", "as release 0.2.0 saved it"])
def test_a_transposed_reading_stays_so_through_edits(start, tune, tmp_path, says_so):
    omrnet.read(tune).save(file := tmp_path / "up.json", transpose="M2")
    if not says_so:
        file.write_text(json.dumps({k: v for k, v in json.loads(file.read_text()).items() if k != "arrangements"}))
    before, visitor = describe(omrnet.Reading.load(file).score), start()
    id = visitor.visit(visitor.work_folder.add_path(file))["id"]
    moved(visitor, 0)
    assert before.startswith("G4/4") and describe(visitor.score) == "A" + before[1:]
    (visitor := start()).visit(id)
    moved(visitor, 0)
    assert describe(visitor.score) == "B" + before[1:] and visitor.score.parts[0].measures[0].key == 1


def test_a_reading_of_one_part_stays_so(start, tmp_path):
    duet = save(tmp_path / "a.png", picture(spines("*clefF4 *clefG2; *M2/4 *M2/4; 4C 4e; 4D 4f; = =; 2E 2g; == ==;")))
    omrnet.read(duet).save(file := tmp_path / "top.json", parts="1:1")
    visitor = start()
    visitor.visit(visitor.work_folder.add_path(file))
    moved(visitor, 0)
    assert [part.staves for part in visitor.score.parts] == [1] and describe(visitor.score) == "F4/4 F4/4 | G4/2"


@pytest.mark.parametrize(
    "damage", [lambda text: text[:500], lambda text: "", lambda text: text.replace('"parts":[', '"parts":[],"x":[')]
)
def test_a_damaged_reading_is_kept_and_its_pages_are_read_again(start, tune, tmp_path, damage):
    id = start().upload(("tune.png", tune.read_bytes()))["id"]
    (file := tmp_path / "work" / id / "reading.json").write_text(damaged := damage(file.read_text()))
    visitor = start()
    assert "damaged.json" in visitor.visit(id)["messages"][0]
    assert describe(visitor.score) == TUNE_NOTES and file.with_name("damaged.json").read_text() == damaged


def test_a_newer_releases_reading_is_left_alone(start, tune, tmp_path):
    id = start().upload(("tune.png", tune.read_bytes()))["id"]
    (file := tmp_path / "work" / id / "reading.json").write_text(
        newer := '{"format":"omrnet-reading","format_version":99}'
    )
    assert "newer omrnet" in start().visit(id)["error"] and file.read_text() == newer
