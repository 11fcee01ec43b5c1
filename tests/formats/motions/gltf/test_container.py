import numpy as np
import pytest

from buyofu_studio.errors import FileError
from buyofu_studio.formats.motions.gltf.container import Container
from buyofu_studio.progress import CancelledError, silent
from tests.formats.motions.gltf.small_glb import unpacked


@pytest.fixture
def written(tmp_path):
    def written(file):
        file.write(tmp_path / "out.glb", silent)
        return unpacked(tmp_path / "out.glb")

    return written


def test_arrays_of_each_kind_and_shape_read_back(written):
    arrays = [
        np.uint16([1, 2, 65_535]),
        np.arange(8, dtype=np.uint32).reshape(2, 4),
        np.float32([[1.5, 2, 3]]),
        np.arange(32, dtype=">f4").reshape(2, 4, 4),
    ]
    file = Container()
    assert [file.accessor(file.view(array)) for array in arrays] == [0, 1, 2, 3]
    scene, found = written(file)
    assert [rows.ravel().tolist() for rows in found] == [array.ravel().tolist() for array in arrays]
    assert not any("min" in each or "target" in each for each in scene["accessors"] + scene["bufferViews"])


def test_some_rows_of_a_view_have_their_own_bounds(written):
    file = Container()
    file.accessor(
        file.view(np.float32([[9, 9, 9], [1, 5, 3], [4, 2, 6], [0, 0, 0]])), slice(1, 3), bounded=True
    )
    scene, (rows,) = written(file)
    assert rows.tolist() == [[1, 5, 3], [4, 2, 6]]
    assert (scene["accessors"][0]["min"], scene["accessors"][0]["max"]) == ([1, 2, 3], [4, 5, 6])


@pytest.mark.parametrize("name", ["礼", "礼1", "礼12", "礼123"])
def test_the_description_is_utf8_and_padded_whatever_its_length(written, tmp_path, name):
    file = Container()
    file.add("scenes", name=name)
    scene, _ = written(file)
    assert (scene["asset"]["version"], scene["scenes"][scene["scene"]]) == ("2.0", {"name": name})
    assert name.encode() in (tmp_path / "out.glb").read_bytes()


@pytest.mark.parametrize(("size", "outcome"), [(2**32 - 1000, CancelledError), (2**32 - 100, FileError)])
def test_a_file_of_4_gb_is_refused_before_it_is_begun(tmp_path, size, outcome):
    def cancel(share):
        raise CancelledError

    file = Container()
    file.view(np.broadcast_to(np.float32(0), size // 4))  # takes no memory
    with pytest.raises(outcome):
        file.write(tmp_path / "out.glb", cancel)
