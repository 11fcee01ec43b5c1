from buyofu_studio.numerics.cutting.edges import spaced_edges


def test_a_stretch_of_exactly_the_shortest_length_stays_and_an_empty_one_never():
    assert spaced_edges([0, 1, 1, 2, 3], 3, 0) == [0, 1, 2, 3]
    assert spaced_edges([4, 5, 10, 11], 15, 5) == [0, 5, 10, 15]


def test_cuts_are_thinned_to_a_length_or_a_number():
    cuts = [2, 10, 11, 20, 29]
    assert spaced_edges(cuts, 30, 0) == [0, *cuts, 30]
    assert spaced_edges(cuts, 30, 5) == spaced_edges(cuts, 30, 0, most=3) == [0, 10, 20, 30]
    assert spaced_edges(cuts, 30, 0, most=1) == [0, 30]


def test_even_the_shortest_take_is_thinned_to_one_stretch():
    assert spaced_edges([1], 2, 0, most=1) == [0, 2]
