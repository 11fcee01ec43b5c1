from tests.gui.review.test_cycle import studio  # noqa: F401


def test_the_code_list_names_each_codes_mirror_image(studio):  # noqa: F811
    studio.wait()
    table = studio.window.tools.codebook.table
    pairs = {code.name: table.model().index(row, 3).data() for row, code in enumerate(table.rows)}
    assert (pairs["B"], pairs["C"], pairs["D"], table.isColumnHidden(3)) == ("C", "B", "", False)
