import pytest

from buyofu_studio.numerics.jit import fast_kernel, kernel


def ratio(a, b):
    return a / b


@pytest.mark.parametrize("declared", [kernel, fast_kernel])
def test_a_kernel_is_cached_on_disk_and_frees_the_gil(declared):
    assert declared(ratio).stats.cache_path
    assert declared(ratio).targetoptions["nogil"]


def test_only_a_fast_kernel_may_reorder_its_arithmetic():
    assert fast_kernel(ratio).targetoptions["fastmath"]
    assert not kernel(ratio).targetoptions.get("fastmath")
