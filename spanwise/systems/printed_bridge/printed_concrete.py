"""The bridge's `[concrete]` table, and the characteristic strengths that follow from it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from scipy.special import stdtrit

from spanwise.analysis.sheet import Sheet
from spanwise.core.display import show
from spanwise.core.errors import SpanwiseError
from spanwise.core.inputs import Table, setting
from spanwise.result import Worksheet

PUBLISHED_MEANS = {"f_ck": (21e6,), "f_ctk": (1.3e6, 1.6e6, 1.9e6), "f_ctk_along": (1.3e6, 1.6e6, 1.9e6)}
"""For each key, the mean test results of the Gemert mix (van Dongen 2018) that could be mistaken for it, in Pa."""

TENSILE_FRACTILE = 0.7
"""The characteristic tensile strength over the mean. EN 1992-1-1 table 3.1 has this, and f_cm = f_ck + 8 MPa."""

GEMERT_F_CK = 21e6 - 8e6
GEMERT_F_CTK = TENSILE_FRACTILE * 1.3e6
GEMERT_F_CTK_ALONG = TENSILE_FRACTILE * 1.6e6

LEAST_SCATTER = 0.1
"""The least coefficient of variation that counts, since a few specimens can agree by chance. An assumption."""

WEAKEST = {"f_ck": 5e6, "f_ctk": 0.1e6, "f_ctk_along": 0.1e6}
"""The lower ends of these keys' ranges, in Pa, which hold for test results too."""


class CompressionTest(Table):
    mean: float = setting("Mean strength", unit="MPa", low="5 MPa", high="100 MPa", example="21 MPa")
    scatter: float = setting(
        "Standard deviation over the mean; at least 10 % counts", unit="%", low="0 %", high="60 %", example="12 %"
    )
    specimens: int = setting("Number of specimens", low=3, high=10000, example=10)


class TensionTest(CompressionTest):
    mean: float = setting("Mean strength", unit="MPa", low="0.1 MPa", high="10 MPa", example="1.3 MPa")


class Tests(Table):
    compression: CompressionTest | None = setting("Across the layers; if present, it gives f_ck", None)
    tension: TensionTest | None = setting("Across the layers; if present, it gives f_ctk", None)
    tension_along: TensionTest | None = setting("Along the filament; if present, it gives f_ctk_along", None)


def _tensile(description: str, example: str) -> Any:
    return setting(description, None, unit="MPa", low="0.1 MPa", high="10 MPa", example=example)


class Concrete(Table):
    f_ck: float | None = setting(
        "Characteristic compressive strength across the layers; by default from the tests, or else 13 MPa",
        None,
        unit="MPa",
        low="5 MPa",
        high="90 MPa",
        example="13 MPa",
    )
    f_ctk: float | None = _tensile(
        "Characteristic tensile strength across the layers; by default from the tests, or else 0.91 MPa", "0.91 MPa"
    )
    f_ctk_along: float | None = _tensile(
        "The same along the filament; by default from the tests, or your own f_ctk, or else 1.12 MPa", "1.12 MPa"
    )
    modulus: float = setting("Short-term modulus", "19 GPa", unit="GPa", low="2 GPa", high="80 GPa")
    poisson: float = setting("Poisson's ratio", 0.2, low=0, high=0.45)
    density: float = setting(
        "For loads and impacts alike", "2000 kg/m3", unit="kg/m3", low="500 kg/m3", high="4000 kg/m3"
    )
    creep: float = setting("Final creep coefficient φ", 3.5, low=0, high=10)
    shrinkage: float = setting("Shrinkage strain that is still to come at stressing", 0.0015, low=0, high=0.005)
    joint_friction: float = setting("μ in the joints between segments", 0.5, low=0.1, high=0.9)
    bead_bond: float = setting(
        "Shear and tensile strength between two beads that touch, as a share of f_ctd", 0.4, low=0.01, high=1
    )
    tests: Tests = setting("Your own test results, in place of the characteristic strengths", {})


@dataclass(frozen=True)
class Strengths:
    """The characteristic strengths that every check uses, in Pa, and the worksheets of those that follow from tests.

    `f_ck` and `f_ctk` hold across the layers, and `f_ctk_along` along the filament.
    """

    f_ck: float
    f_ctk: float
    f_ctk_along: float
    worksheets: tuple[Worksheet, ...]


def _fractile(sheet: Sheet, symbol: str, test: CompressionTest) -> float:
    """Return the 5% fractile of a normal distribution whose scatter is known from these specimens alone."""
    mean = sheet.given("f_m", test.mean, "Pa", "mean of the tests")
    sheet.given("V_test", test.scatter, "", "their coefficient of variation")
    scatter = sheet.let("V", f"max(V_test, {LEAST_SCATTER})", max(test.scatter, LEAST_SCATTER), "", "our lower limit")
    count = sheet.given("n", float(test.specimens), "", "number of specimens")
    student = sheet.given("t", float(stdtrit(count - 1, 0.95)), "", "Student's t at 95%, for n - 1 degrees of freedom")
    factor = sheet.let("k_n", "t * sqrt(1 + 1 / n)", student * math.sqrt(1 + 1 / count), "")
    return sheet.let(symbol, "f_m * (1 - k_n * V)", mean * (1 - factor * scatter), "Pa", "5% fractile")


def strengths(mix: Concrete) -> Strengths:
    """Return each strength as it is given, as it follows from tests, or else as estimated for the Gemert mix."""
    worksheets = []

    def own(key: str, table: str, words: str) -> float | None:
        given: float | None = getattr(mix, key)
        test = getattr(mix.tests, table)
        if test is None:
            return given
        if given is not None:
            cause = f"[concrete.tests.{table}] gives this strength too"
            raise SpanwiseError(cause, "Keep the tests or the characteristic value, not both.", key=f"concrete.{key}")
        sheet = Sheet()
        found = _fractile(sheet, key, test)
        if found < WEAKEST[key]:
            cause = f"these tests leave a characteristic strength under {show(WEAKEST[key], 'Pa')}"
            raise SpanwiseError(cause, "Test more specimens, or check the scatter.", key=f"concrete.tests.{table}")
        worksheets.append(Worksheet(f"{words}, from tests", "EN 1990 annex D", sheet.steps()))
        return found

    f_ck = own("f_ck", "compression", "Compressive strength across the layers")
    f_ctk = own("f_ctk", "tension", "Tensile strength across the layers")
    along = own("f_ctk_along", "tension_along", "Tensile strength along the filament")
    return Strengths(
        f_ck=f_ck or GEMERT_F_CK,
        f_ctk=f_ctk or GEMERT_F_CTK,
        f_ctk_along=along or f_ctk or GEMERT_F_CTK_ALONG,
        worksheets=tuple(worksheets),
    )


def warnings(mix: Concrete) -> Iterator[str]:
    """Yield a warning for strengths that look like the published means, and one for strengths that are not given."""
    suspect = [
        f"concrete.{key} = {show(given, 'Pa')}"
        for key, means in PUBLISHED_MEANS.items()
        if (given := getattr(mix, key)) and any(math.isclose(given, mean, rel_tol=1e-3) for mean in means)
    ]
    if suspect:
        yield (
            f"Published mean strengths of the Gemert mix are entered as characteristic ones: {', '.join(suspect)}. "
            "Half of all specimens are weaker than a mean. Unless your own tests give these values, leave the keys "
            "out, or enter the means under [concrete.tests]."
        )
    if not (mix.f_ck or mix.tests.compression) or not (mix.f_ctk or mix.tests.tension):
        yield (
            "The concrete's strengths default to characteristic values that are estimated for the Gemert mix. "
            "Give those of your own mix, or its [concrete.tests]."
        )
