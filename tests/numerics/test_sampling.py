from buyofu_studio.numerics.sampling import spread_indices


def test_spread_indices_sit_in_the_middle_of_equal_shares():
    assert spread_indices(100, 2).tolist() == [25, 75]
    assert spread_indices(3, 10).tolist() == [0, 1, 2]
    assert spread_indices(0, 5).tolist() == []
    assert spread_indices(9, 1).tolist() == [4]
