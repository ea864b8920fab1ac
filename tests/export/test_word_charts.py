"""The charts of the Word report, read from their pixels."""

import numpy as np
import pytest
from PIL import Image

from renewmap.export.report.document import Axis, Chart, Series
from renewmap.export.report.word.pictures import chart_picture
from renewmap.words.language import Language

RED, BLUE = (255, 0, 0), (0, 0, 255)
TO_TEN = Axis("GW", [0, 5, 10], ["0", "5", "10"])


def pixels_of(*series, across=TO_TEN):
    chart = Chart("curve", "A caption", "A curve", across, TO_TEN, list(series))
    return np.asarray(Image.open(chart_picture(chart, Language("en")).content))


def extent_of(pixels, colour):
    """The left, top, right and bottom of all that has the colour."""
    rows, columns = np.nonzero((pixels == colour).all(axis=2))
    return columns.min(), rows.min(), columns.max(), rows.max()


def test_a_dot_stands_where_its_values_say():
    pixels = pixels_of(Series("line", "#ff0000", [0, 10], [0, 10]), Series("dots", "#0000ff", [2], [7]))
    left, top, right, bottom = extent_of(pixels, RED)
    dot_left, dot_top, dot_right, dot_bottom = extent_of(pixels, BLUE)
    assert ((dot_left + dot_right) / 2 - left) / (right - left) == pytest.approx(0.2, abs=0.01)
    assert (bottom - (dot_top + dot_bottom) / 2) / (bottom - top) == pytest.approx(0.7, abs=0.01)


def test_a_line_that_leaves_the_axes_is_cut_off_there():
    pixels = pixels_of(Series("line", "#ff0000", [0, 10], [0, 10]), Series("line", "#0000ff", [3, 3], [-50, 50]))
    _, top, _, bottom = extent_of(pixels, RED)
    _, cut_top, _, cut_bottom = extent_of(pixels, BLUE)
    assert (cut_top, cut_bottom) == pytest.approx((top, bottom), abs=2)


def test_a_band_has_a_fifth_of_its_colour():
    pixels = pixels_of(Series("band", "#ff0000", [0, 10, 10, 0], [1, 1, 4, 4]))
    is_pale_red = (pixels == (255, 204, 204)).all(axis=2)
    assert is_pale_red.mean() > 0.15


def test_an_axis_of_no_length_is_still_drawn():
    pixels = pixels_of(Series("dots", "#0000ff", [0], [5]), across=Axis("GW", [0, 0], ["0", "0"]))
    assert (pixels == BLUE).all(axis=2).any()
