import omrnet
from omrnet.evaluation.contact_sheets import CAPTION, TILE_HEIGHT, TILE_WIDTH, ContactSheets
from omrnet.notation.calibration import Cause
from tests.music import kern, save, sheet_of


def test_a_bar_that_does_not_add_up_is_cut_out_under_its_cause(tmp_path):
    source = kern("*clefG2 *M3/4 4c 4d 4e = 4f 4g 4a = 2c 2d 2e = 4f 4e 4d = 2.c ==")
    sheets = ContactSheets()
    sheets.add(omrnet.read(save(tmp_path / "a.png", sheet_of(source).draw(20))))
    [(cause, sheet)] = sheets.sheets()
    assert (cause, sheets.counts[cause], sheets.bars) == (Cause.WRONG_SUM, 1, 5)
    assert len(sheet) == TILE_HEIGHT + CAPTION
    assert sheet[2 : TILE_HEIGHT - 2, 2 : TILE_WIDTH - 2].min() < 60 and sheet[:, TILE_WIDTH:].min() == 255
