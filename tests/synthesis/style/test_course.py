import numpy as np
import pytest

from buyofu_studio.synthesis.style.course import course_through

ANCHORS = np.array([(0, 0), (4, 11), (6, 30)])


def test_without_a_path_each_span_is_stretched_evenly():
    assert course_through(ANCHORS, None) == pytest.approx([0, 2.75, 5.5, 8.25, 11, 20.5, 30])


def test_where_the_path_stands_still_the_course_keeps_a_tenth_of_the_overall_pace():
    course = course_through(ANCHORS, np.array([0.0, 0, 0, 0, 9, 9, 27]))
    assert course == pytest.approx([0, 0.5, 1, 1.5, 11, 11.5, 30])
