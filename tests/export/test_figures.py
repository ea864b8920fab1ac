"""The variogram and the figure of predicted against observed, read from what they draw."""

import numpy as np
import pytest
import shapely

from renewmap.export.figures.frame import Frame
from renewmap.export.figures.validation import Scatter, validation_figure
from renewmap.export.figures.variogram import Fit, variogram_figure
from renewmap.export.maps.marks import Dots, Shape, Words
from renewmap.interpolate.variogram import Lags, Variogram
from renewmap.periods import YEAR
from renewmap.words.language import Language, languages
from tests.drawing import inked_boxes, lines_of, placed

LAGS = Lags(km=[20, 60, 110, 150], semivariance=[1.2, 2.9, 2.4, 3.3], pairs=[12, 1500, 30, 4])
SCORES = {"stations": 4, "rmse": 0.5561, "mae": 0.47512, "bias": -0.0952, "skill": -0.001}


def frame(language="en", title="Air temperature", unit="°C"):
    return Frame(Language(language), title, "Chad", unit, "A weather service")


def variogram(model, lags=LAGS, **words):
    return variogram_figure(frame(**words), YEAR, Fit("annual", model, lags, is_mapped=False, of_model_points=True))


def validation(observed, predicted, **words):
    scatter = Scatter("annual", "idw", False, True, True, observed, predicted, SCORES)
    return validation_figure(frame(**words), YEAR, scatter)


def marks_of(sheet, kind):
    return [mark for mark, *_ in placed(sheet.marks) if isinstance(mark, kind)]


def ticks_of(sheet):
    """For each axis, the positions of its ticks and the numbers that stand at them."""
    across, up, *_ = marks_of(sheet, Shape)
    positions = [across.path.vertices[2::2, 0], up.path.vertices[2::2, 1]]
    labels = [words.text for words in marks_of(sheet, Words) if words.font.size == 8]
    numbers = [float(label.replace(",", ".")) for label in labels if label[0].isdigit()]
    return list(zip(positions, np.split(np.array(numbers), [len(positions[0])]), strict=True))


def read_off(sheet, places):
    """The values across and up that a reader would take from the ticks."""
    rulers = [np.polyfit(positions, numbers, 1) for positions, numbers in ticks_of(sheet)]
    return [np.polyval(ruler, along) for ruler, along in zip(rulers, places.T, strict=True)]


def facts_of(sheet):
    return [line for line in lines_of(sheet) if ": " in line][1:]  # the title has a colon too


def test_a_variogram_shows_its_pairs_its_curve_and_its_parameters():
    sheet = variogram(Variogram("spherical", 2.5, 100, 0.5, is_fitted=True, at_bound=("range",)))
    [dots], curve = marks_of(sheet, Dots), marks_of(sheet, Shape)[2]
    np.testing.assert_allclose(read_off(sheet, dots.places), [LAGS.km, LAGS.semivariance])
    # At half its range the spherical model has 11/16 of its partial sill.
    on_curve = np.interp([50, 140], *read_off(sheet, curve.path.vertices))
    assert on_curve == pytest.approx([0.5 + 2.5 * 11 / 16, 3], abs=1e-3)
    lines = lines_of(sheet)
    assert lines[lines.index("Spherical model") :][1:8] == [
        "Nugget: 0.500",
        "Sill: 3.00",
        "Range: 100 km (at a bound of the fit)",
        *("12", "1,500", "30", "4"),
    ]


def test_a_small_semivariance_keeps_its_digits():
    lags = Lags([20, 60], [1e-5, 3e-5], [5, 5])
    sheet = variogram(Variogram("linear", 4.321e-5, 100, 1e-15), lags, unit="fraction")
    assert facts_of(sheet)[:2] == ["Nugget: 0", "Slope: 0.000000432 per km"]
    [dots] = marks_of(sheet, Dots)
    np.testing.assert_allclose(read_off(sheet, dots.places), [lags.km, lags.semivariance])
    _, (_, up) = ticks_of(sheet)
    assert up.max() < 1e-4


def test_predicted_stands_against_observed_on_equal_axes():
    sheet = validation([1, 2, 3, 4], [1.5, 2, 2.5, 5], language="fr")
    [dots] = marks_of(sheet, Dots)
    np.testing.assert_allclose(read_off(sheet, dots.places), [[1, 2, 3, 4], [1.5, 2, 2.5, 5]])
    (x, across), (y, up) = ticks_of(sheet)
    assert across.tolist() == up.tolist() and np.ptp(x) == pytest.approx(np.ptp(y))
    assert "Observé (°C)" in lines_of(sheet)
    numbers = [line.partition(": ")[2] for line in facts_of(sheet)[:5]]
    assert numbers == ["4", "0,556 °C", "0,475 °C", "−0,095 °C", "0,00"]


def test_the_scores_keep_clear_of_a_station_in_their_corner():
    sheet = validation([1, 2, 3, 4], [4, 2, 3, 4])
    [dots], backing = marks_of(sheet, Dots), marks_of(sheet, Shape)[-1]
    assert backing.pen.fill and not backing.path.contains_points(dots.places).any()


@pytest.mark.parametrize("language", languages())
def test_no_words_leave_a_figure_or_touch(language):
    words = {"language": language, "title": "A long title of the user's " * 3, "unit": "kWh/m²/day"}
    model = Variogram("exponential", 2.5, 100, 0, is_fitted=True, at_bound=("nugget", "range"))
    of_millions = Lags([20, 60], [1e6, 3e6], [5, 5])
    sheets = [
        variogram(model, **words),
        variogram(model, of_millions, **words),
        validation([1000, 2000, 3000], [900, 2500, 2800], **words),
    ]
    for sheet in sheets:
        boxes = shapely.box(*inked_boxes(sheet).T)
        assert shapely.contains(shapely.box(0, -sheet.height, sheet.width, 0), boxes).all()
        assert shapely.intersects(boxes[:, None], boxes).sum() == len(boxes)
