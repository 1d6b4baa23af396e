import numpy as np

from omrnet.recognize.bundle import as_network, open_session
from omrnet.recognize.locate import SHIPPED
from omrnet.training import quantize
from tests.music import picture


def test_the_streamlined_network_gives_the_very_same_answers(tmp_path, monkeypatch):
    page = picture(space=10)
    page = np.pad(page, [(0, -side % 16) for side in page.shape], constant_values=255)[None, None]

    def answers():
        (file := tmp_path / "detector.int8.onnx").write_bytes(quantize.quantize(SHIPPED / "detector.onnx", [page]))
        return file.read_bytes(), as_network(open_session(file))(page)

    graph, quick = answers()
    monkeypatch.setattr(quantize, "streamline", lambda graph: None)
    plain_graph, plain = answers()
    assert graph != plain_graph
    assert len(plain[0]) > 20
    assert all(map(np.array_equal, quick, plain))
