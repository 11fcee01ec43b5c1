import io
from dataclasses import replace
from datetime import time

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from buyofu_studio.errors import FileError
from buyofu_studio.formats.annotations import CodeEntry
from buyofu_studio.formats.annotations.segment_table import write_segment_csv
from buyofu_studio.formats.annotations.times import seconds_in
from buyofu_studio.project.document import Document
from buyofu_studio.project.exchange.annotation_import import (
    add_annotations,
    add_codebook,
    export_codebook,
    read_annotations,
    read_codebook,
)
from buyofu_studio.project.exchange.segment_exports import segment_rows
from buyofu_studio.project.exchange.take_exports import export_eaf
from tests.project.exchange.annotated import ARM, CODES, WHOLE, annotated, blank, imported, long_motion, spans
from tests.support import contents, short_motion

MOTION = replace(short_motion(), fps=30.0)
STEPS = [(0, 45, "送り足"), (45, 90, "回る")]
TABLES = {
    "frames": "start_frame,end_frame,code\n0,45,送り足\n45,90,回る\n",
    "seconds": "Label,Start (s),End (s)\n送り足,0,1.5\n回る,1.5,3\n",
    "decimal commas": "sep=;\nSTART;END;LABEL\n0;1,5;送り足\n;;\n\n1,5;3,0;回る\n",
    "clock": "start\tend\tname\n0:00.00\t0:01.50\t送り足\n00:00:01,500\t0:03\t回る\n",
    "Japanese": "盆踊り 記録,,\n\n開始フレーム,終了フレーム,動作名\n０,４５,送り足\n４５,９０,回る\n",
    "Japanese times": "開始（秒）,終了（秒）,ラベル\n０秒,１．５秒,送り足\n０：０１．５,０分３秒,回る\n",
    "milliseconds": "Begin Time - msec\tEnd Time - msec\tAnnotation\n0\t1500\t送り足\n1500\t3000\t回る\n",
    "Audacity": "0.000000\t1.500000\t送り足\n\\\t100.0\t200.0\n1,500000\t3,000000\t回る\n",
}


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "steps.txt").write_bytes(text.encode(encoding))
    return imported(tmp_path / "steps.txt", MOTION)


def workbook(rows, formats=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["About these labels"])
    sheet = book.create_sheet("振り")
    for row in rows:
        sheet.append(row)
    for cell, number_format in formats:
        sheet[cell].number_format = number_format
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
@pytest.mark.parametrize("kind", TABLES)
def test_a_table_reads_the_same_however_it_was_saved(tmp_path, kind, encoding):
    document, warnings = read(tmp_path, TABLES[kind].replace("\n", "\r\n"), encoding)
    assert spans(document) == {"steps": STEPS}
    assert ["cp932" in warning for warning in warnings] == [True] * (encoding == "cp932")


def test_a_workbook_gives_its_times_as_they_are_shown(tmp_path):
    rows = [
        ["盆踊り"],
        [],
        ["開始", "終了", "名前"],
        [0, time(0, 0, 1, 500000), "送り足"],
        [1.5, time(0, 3), "回る"],
    ]
    (tmp_path / "steps.xlsx").write_bytes(workbook(rows, [("B4", "mm:ss.0"), ("B5", "h:mm")]))
    document, warnings = imported(tmp_path / "steps.xlsx", MOTION)
    assert spans(document) == {"steps": STEPS}
    assert warnings == ("of the workbook's sheets, only “振り” was read",)


@pytest.mark.parametrize(
    "cell", ["83.5", "83,5", "1:23.5", "0:01:23,500", "1分23.5秒", "1m 23.5s", "8.35E+01"]
)
def test_spellings_of_a_time(cell):
    assert seconds_in(cell) == 83.5


@pytest.mark.parametrize(("ends", "unit"), [((0, 30, 90), "frames"), ((0, 1, 3), "seconds")])
def test_a_guessed_unit_is_reported(tmp_path, ends, unit):
    document, (warning,) = read(tmp_path, "start,end,code\n{0},{1},a\n{1},{2},b\n".format(*ends))
    assert spans(document) == {"steps": [(0, 30, "a"), (30, 90, "b")]}
    assert f"read as {unit}" in warning


def test_every_row_that_does_not_fit_is_reported(tmp_path):
    rows = ["0,50,a", "40,60,b", "60,60,c", "70,65,d", "200,300,e", "100,130,f", ",90,g", "80,90,"]
    document, warnings = read(tmp_path, "\n".join(["start_frame,end_frame,code", *rows]))
    assert spans(document) == {
        "steps": [(0, 50, "a"), (80, 90, ""), (100, 120, "f")],
        "steps (2)": [(40, 60, "b")],
    }
    causes = [
        "overlaps line 2",
        "shorter",
        "before it starts",
        "outside",
        "cut to fit",
        "no start",
        "no label",
    ]
    for line, (warning, cause) in enumerate(zip(sorted(warnings), causes, strict=True), 3):
        assert warning.startswith(f"line {line}:") and cause in warning


def test_a_second_column_of_names_and_a_row_of_totals_are_reported(tmp_path):
    document, (column, totals) = read(tmp_path, "code,start,end,name\na,0,1.5,woman\n合計,0,1.5,\n")
    assert spans(document) == {"steps": [(0, 45, "a")]}
    assert "“name” was not" in column and totals.startswith("line 3:")


def test_audacity_labels_that_a_spreadsheet_saved_again(tmp_path):
    document, (warning,) = read(tmp_path, 'Bon dance\t\t\n"0.0"\t"1.5"\t"a ""b"""\n')
    assert spans(document) == {"steps": [(0, 45, 'a "b"')]} and warning.startswith("line 1:")


def test_a_long_label_is_kept_whole_in_the_note(tmp_path):
    document, (warning,) = read(tmp_path, "0.0\t1.0\t" + "あ" * 300)
    assert document.tiers[1].segments[0].note == "あ" * 300 and "too long" in warning


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("0,45,a\n", "needs a header"),
        ("start,end\n0:00:01:12:5,3\n", "line 2: start is"),
        ("start,end\n0,nan\n", "line 2: end is"),
        ("start_frame,end_frame\n0,1.500\n", "line 2: end_frame is"),
        ("start,end,status\n0,1.5,fine\n", "line 2: status is"),
        ("start,end,confidence\n0,1.5,7\n", "line 2: confidence is"),
        ("0.0\t1.0\ta\n1.0 b\n", "line 2: a label is"),
        ("0.0\t1.0\ta\n#DIV/0!\t2.0\tb\n", "line 2: a label is"),
        ("<html/>", "not an ELAN document"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, text, message):
    with pytest.raises(FileError, match=message):
        read(tmp_path, text)


def test_our_own_table_comes_back(tmp_path):
    write_segment_csv(tmp_path / "table.csv", segment_rows(annotated()))
    document, warnings = imported(tmp_path / "table.csv")
    assert segment_rows(document) == segment_rows(annotated()) and not warnings


def test_seconds_that_disagree_with_frames_are_reported(tmp_path):
    document, (warning,) = read(tmp_path, "start_frame,end_frame,start_s,end_s,code\n0,30,0,2,a\n")
    assert spans(document) == {"steps": [(0, 30, "a")]} and "disagree" in warning


def test_a_table_of_several_takes_gives_only_the_one_named(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("take,start_frame,end_frame,code\nman.bvh,0,9,a\nwoman.bvh,0,7,b\n")
    found = read_annotations(path, MOTION, take_name="Woman.c3d")
    assert [each.end for tier in found.tiers for each in tier.annotations] == [7]
    assert "man.bvh" in found.warnings[0]
    with pytest.raises(FileError, match="several takes"):
        read_annotations(path, MOTION, take_name="child.bvh")


def test_an_import_leaves_earlier_work_alone_and_can_be_undone(tmp_path):
    (tmp_path / "Left arm.txt").write_text("0.0\t1.0\t＝１＋１ & <b>\n", "utf-8")
    before = annotated()
    change = add_annotations(before, 1, read_annotations(tmp_path / "Left arm.txt", MOTION))
    after = before.after(change)
    assert [tier.segments for tier in after.tiers.values()][:2] == [WHOLE, ARM]
    assert after.tiers[3].segments[0].code == 2 and after.codes == before.codes
    assert after.heads[3].part == "left_arm"
    assert contents(after.after(change.inverse())) == contents(before)


def test_a_codebook_goes_out_and_in(tmp_path):
    export_codebook(annotated(), tmp_path / "codes.csv")
    document = Document().after(add_codebook(Document(), read_codebook(tmp_path / "codes.csv")))
    assert list(document.codes.values()) == [replace(c, note=c.note.replace("\r", "")) for c in CODES]


def test_a_codebook_updates_codes_by_name(tmp_path):
    (tmp_path / "codes.csv").write_bytes(
        "Code list\n名前;色;備考\n送り足;#F00;\n回る;;左へ\n".encode("cp932")
    )
    entries = read_codebook(tmp_path / "codes.csv")
    assert entries == (CodeEntry("送り足", "#ff0000"), CodeEntry("回る", "", "左へ"))
    codes = annotated().after(add_codebook(annotated(), entries)).codes
    assert codes[1] == replace(CODES[0], colour="#ff0000") and codes[4].note == "左へ"


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    export_eaf(annotated(), 1, folder / "eaf")
    export_codebook(annotated(), folder / "codebook")
    write_segment_csv(folder / "table", segment_rows(annotated()))
    (folder / "audacity").write_text(TABLES["Audacity"], "utf-8")
    (folder / "workbook").write_bytes(workbook([["start", "end", "name"], [0, 1.5, "a"]]))
    return folder


SCRAPS = st.sampled_from(
    [*(bytes([byte]) for byte in b'"\n\t,-<&9\0\xff'), b"", b"1e99", b"9" * 30, b"_x0000_"]
)


@pytest.mark.parametrize("kind", ["eaf", "codebook", "table", "audacity", "workbook"])
@settings(max_examples=120)
@given(harms=st.lists(st.tuples(st.integers(0, 9973), st.integers(0, 6), SCRAPS), min_size=1, max_size=3))
def test_a_damaged_file_gives_a_result_or_our_own_error(samples, kind, harms):
    content = bytearray((samples / kind).read_bytes())
    for place, length, scrap in harms:
        start = place * 7919 % len(content)
        content[start : start + length] = scrap
    (path := samples / "damaged").write_bytes(content)
    try:
        if kind == "codebook":
            assert blank().after(add_codebook(blank(), read_codebook(path))).codes
        else:
            document, warnings = imported(path)
            assert warnings or any(tier.segments for tier in document.tiers.values())
    except FileError as error:
        assert error.path == path


def test_real_audacity_labels(data):
    for path in (data / "formats/labels").iterdir():
        rows = [line for line in path.read_text().splitlines() if line[:1].isdigit()]
        document, warnings = imported(path, long_motion())
        too_short = sum("shorter than a frame" in warning for warning in warnings)
        ends = [[round(100 * float(cell)) for cell in row.split("\t")[:2]] for row in rows]
        kept = sorted([start, end] for tier in spans(document).values() for start, end, _ in tier)
        assert kept == sorted([start, end] for start, end in ends if start != end)
        assert len(kept) + too_short == len(rows)
