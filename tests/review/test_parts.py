"""A set of parts on the review page, and the server's own description."""

import io

import mido

from tests.music import describe, kern, picture, save
from tests.review.test_mending import edit

PARTS = {
    "cello.png": "*clefF4 *M3/4 2.C = 2.D = 2C 4G = 2.C ==",
    "violin.png": "*clefG2 *M3/4 4cc 4dd 4ee = 2ff 4dd = 4ee 4cc 4g = 2.cc ==",
}


def test_parts_are_mended_as_printed_and_played_together(start, tmp_path):
    visitor = start()
    files = [("files", (name, save(tmp_path / name, picture(kern(own))).read_bytes())) for name, own in PARTS.items()]
    id = visitor.post("works?combine=true", files=files).json()["id"]
    visitor.visit(id)
    assert [part.name for part in visitor.score.parts] == ["violin", "cello"]
    visitor.change("edits", edit=edit("move", symbol=visitor.note(0, page=2), steps=2))
    assert visitor.get(f"{visitor.at}/pages/2/score").text.count('class="staff"') == 4
    playback = visitor.get(f"{visitor.at}/playback?page=2").json()
    assert [bar[1:] for bar in playback["bars"]] == [[4, 2], [5, 2], [6, 2], [7, 2]]
    assert {key for start, _, key, *_ in playback["sounds"] if start == 0} == {52, 72}

    later = start()
    later.visit(id)
    later.change("edits", edit=edit("move", symbol=later.note(1, page=2), steps=2))
    assert describe(later.score, 1) == "E3/2. | F3/2. | C3/2 G3/4 | C3/2."
    mix = later.get(f"{later.at}/download/midi?level=1=0&level=2=0.5&first=3&last=3").content
    struck = [(each.note, each.velocity) for each in mido.MidiFile(file=io.BytesIO(mix)) if each.type == "note_on"]
    assert struck == [(48, 40), (55, 40)]


def test_the_server_describes_its_routes(start):
    paths = start().get("openapi.json").json()["paths"]
    assert {"/api/works", "/api/works/{id}", "/api/works/{id}/download/{format}"} <= paths.keys()
