import json

import pytest

from buyofu_studio.formats.annotations.segment_table import SegmentRow, write_segment_csv, write_segment_json
from buyofu_studio.notation import Code

ROW = SegmentRow("a", "Arms", 10, 25, 1.0, 2.5, "礼", "edited", 0.5, "-slow", catalogue={"Hall": "east"})


def test_the_catalogues_fields_are_attributes_under_their_prefix():
    assert (ROW.take_Hall, ROW.take_dance) == ("east", "")
    assert not any(hasattr(ROW, name) for name in ("Hall", "dance", "take_stage"))


@pytest.mark.parametrize(("files", "title", "cell"), [(None, "", ""), (["001.bvh"], "file,", "001.bvh,")])
def test_the_columns_of_the_csv(path, files, title, cell):
    write_segment_csv(path, [ROW], files)
    assert path.read_text("utf-8-sig").splitlines() == [
        f"take,tier,start_frame,end_frame,start_s,end_s,code,status,confidence,note,{title}"
        "tier_kind,decided_by,decided_at,code_reading,code_group,take_dance,take_region,take_performer,"
        "take_role,take_date,take_recorder,take_rights,take_notes,take_Hall",
        f"a,Arms,10,25,1.0,2.5,礼,edited,0.5,'-slow,{cell}steps,,,,,,,,,,,,,east",
    ]


def test_the_json_is_versioned_and_readable_and_guards_no_text(path):
    write_segment_json(path, [ROW], [Code(1, "礼", "#56b4e9", reading="れい")], [{"name": "a"}])
    text = path.read_text("utf-8")
    assert text.startswith('{\n "version": 1,\n') and "礼" in text
    content = json.loads(text)
    texts = {"name": "礼", "colour": "#56b4e9", "note": "", "reading": "れい", "description": "", "group": ""}
    assert (content["takes"], content["codes"]) == ([{"name": "a"}], [{**texts, "is_named": False}])
    (segment,) = content["segments"]
    assert (segment["end_frame"], segment["note"], "catalogue" in segment) == (25, "-slow", False)
