import pytest

from buyofu_studio.formats.tables.spreadsheet import as_text, as_typed, write_csv


@pytest.mark.parametrize(
    ("typed", "cell"),
    [
        ("=1+1", "'=1+1"),
        (" @x", "' @x"),
        ("＝1", "'＝1"),
        ("'=1", "''=1"),
        ("a=1", "a=1"),
        ("'tis", "'tis"),
        ("", ""),
    ],
)
def test_formulas_stay_text_and_come_back_as_typed(typed, cell):
    assert as_text(typed) == cell
    assert as_typed(cell) == typed


def test_csv_is_written_as_excel_reads_it(tmp_path):
    write_csv(tmp_path / "out.csv", ["名前", "=x"], [["a, b", -1.5]])
    assert (tmp_path / "out.csv").read_bytes().decode() == '\ufeff名前,\'=x\r\n"a, b",-1.5\r\n'
