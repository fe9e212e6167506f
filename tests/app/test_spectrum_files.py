"""A spectrum's file is read in its own unit, doubted for what it says, or refused for its cause."""

import numpy as np
import pytest
from pytest import approx

from retrofem.app.readers.spectra import read_spectrum
from retrofem.app.report.translation import Translator
from retrofem.description.standards.spectrum import IN_DOUBT, LESSER_EARTHQUAKE, PERHAPS_REDUCED
from retrofem.retrofit import ModelError

G = 9806.65  # mm/s²
ROWS = "0,0.3\n0.4,0.75\n2,0.15\n"


@pytest.fixture
def read(tmp_path):
    def peak_and_warnings(text, unit=None):
        (file := tmp_path / "site.csv").write_text(text, "utf-8")
        warnings, say = [], Translator("ja")
        periods, accelerations = read_spectrum(file, unit, warnings.append)
        assert periods == approx([0, 0.4, 2])
        assert all(say(warning) != warning for warning in warnings)
        return accelerations.max(), warnings

    return peak_and_warnings


@pytest.mark.parametrize(
    "above",
    [
        *("T,Sa_g", "period_s,PSA_g", "T,Se g", "T,Sa in g", "T,Sa-g", "T,SaG", "T,Sa_g_5%"),
        *("T,Sa\ns,g", "T,Sa\n[s],[g]", "周期,応答加速度\n秒,G", "T,Sa\n-,g", "Values in g"),
        *("Damping = 5 %\nT,Sa (g)", "h=0.05\nT,Sa (g)", "q = 1.0\nT,Se (g)", "T,Sa 5% (g)"),
        "5% damping, 10% in 50 years\nT,Sa (g)",
        "Design spectrum; M = 7, R = 15 km, Vs30 = 360 m/s, H = 12 m, SDS = 0.75\nT,Sa (g)",
        "Ground type D, S = 1.35, TD = 2.0, η = 1, ξ = 5%\nT,Se(T) [g]",
        *("低減前\nT,Sa (g)", "低減なし\nT,Sa (g)", "安全限界 極めて稀に発生する地震動\nT,Sa (g)"),
        *("EC8 elastic design spectrum\nT,Sa (g)", "Spettro di progetto SLV, q = 1\nT,Sa (g)"),
        *("Horizontal; take 2/3 for vertical\nT,Sa (g)", "安全限界（損傷限界の5倍）\nT,Sa (g)"),
        "Elastic, not reduced\nT,Sa 2%/50y (g)",
    ],
)
def test_an_elastic_spectrum_in_g(above, read):
    assert read(f"{above}\n{ROWS}") == (approx(0.75 * G), [])


@pytest.mark.parametrize(
    ("heading", "scale", "size"),
    [("Sa (%g)", 100, G / 100), ("Sa_mg", 1000, G / 1000), ("Sa_ms2", 10, 1000)],
)
def test_other_spellings_of_a_unit(heading, scale, size, read):
    text = f"T,{heading}\n0,{0.3 * scale}\n0.4,{0.75 * scale}\n2,{0.15 * scale}"
    assert read(text) == (approx(0.75 * scale * size), [])


def test_a_heading_overrules_the_unit_given_unless_it_cannot_be_right(read):
    peak, (warning,) = read(f"T,Sa_g\n{ROWS}", "gal")
    assert peak == approx(0.75 * G) and "in g, as its heading says, and not in gal" in warning
    assert not warning.startswith(IN_DOUBT)
    peak, (warning,) = read("T,Sa_g\n0,300\n0.4,750\n2,150", "gal")
    assert peak == approx(7500) and warning.startswith(IN_DOUBT)
    peak, (warning,) = read(f"T,Sa_ms2\n{ROWS}", "g")
    assert peak == approx(750) and warning.startswith(IN_DOUBT)  # since it weakens the demand


def test_the_periods_are_found_by_their_heading(read):
    assert read("Sa_g,T\n0.3,0\n0.75,0.4\n0.15,2") == (approx(0.75 * G), [])
    assert read("No.,Period,Sa_g\n1,0,0.3\n2,0.4,0.75\n3,2,0.15") == (approx(0.75 * G), [])


def test_displacements_and_velocities_beside_the_accelerations_are_passed_over(read):
    text = "T,SDe (m),Sv (m/s),Sa (g)\n0,0,0,0.3\n0.4,0.03,0.47,0.75\n2,0.15,0.47,0.15"
    assert read(text) == (approx(0.75 * G), [])


@pytest.mark.parametrize(
    ("above", "cause"),
    [
        *(
            (f"{title}\nT,Sa", "damping of 20 %")
            for title in (
                *("Damping = 20 %", "damping ratio: 0.2", "20%-damped spectrum", "ξ = 20%"),
                *("減衰定数　ｈ＝２０％", "h=0.20", "Damping (%): 20", "# xi=0,20", "zeta 20 %"),
            )
        ),
        ("Damping 0.5 %\nT,Sa", "damping of 0.5 %"),
        ("T,Sa_10%", "damping of 10 %"),
        ("T,Sa (h=2%)", "damping of 2 %"),
        *(
            (f"{title}\nT,Sa", "may be reduced")
            for title in (
                *("q = 3.9", "Behaviour factor q: 1,5", "R=8", "Ds = 0.3", "η = 0.55", "EC8 q3.9"),
                *("Inelastic spectrum", "Response modification coefficient, R = 6.5", "μ = 4"),
            )
        ),
        ("T,Sa/q", "may be reduced"),
        *(
            (f"{title}\nT,Sa", "may be reduced")
            for title in (
                *("低減したスペクトル", "EN 1998-1 design response spectrum", "Spectre de calcul"),
                *("Bemessungsspektrum", "Spettro ridotto", "低減係数 0.6"),
            )
        ),
        *((above, "vertical") for above in ("T,Sa UD", "周期,鉛直", "Componente verticale\nT,Sa")),
        *(
            (above, "may not hold accelerations")
            for above in (
                *("T,SDe (m)", "T,S_d", "T,SDe\ns,mm", "T,x_cm", "T,Se/ag", "T,V"),
                *("Displacement response spectrum", "速度応答スペクトル\nT,値", "Units: m"),
            )
        ),
        ("T,Sa (x10^-1)", "multiplier"),
        ("SD (m),Sa", "may not hold periods"),
    ],
)
def test_a_spectrum_that_says_it_is_something_else_loads_in_doubt(above, cause, read):
    peak, (warning,) = read(f"{above}\n{ROWS}", "g")
    assert peak == approx(0.75 * G) and warning.startswith(IN_DOUBT) and cause in warning


@pytest.mark.parametrize(
    ("title", "start"),
    [
        *((title, LESSER_EARTHQUAKE) for title in ("稀に発生する地震動", "SLD", "レベル1地震動")),
        ("Design spectrum", PERHAPS_REDUCED),
    ],
)
def test_a_title_that_may_or_may_not_suit_the_assessment(title, start, read):
    _, (warning,) = read(f"{title}\nT,Sa (g)\n{ROWS}")
    assert warning.startswith(start)


def test_a_note_beside_the_numbers_counts(read):
    _, (warning,) = read("T,Sa (g)\n0,0.3,,q,3.9\n0.4,0.75\n2,0.15")
    assert "may be reduced" in warning


def test_a_spectrum_too_weak_for_any_site_is_in_doubt(read):
    _, (warning,) = read(ROWS, "gal")
    assert warning.startswith(IN_DOUBT) and "0.00076 g" in warning


@pytest.mark.parametrize(
    ("text", "unit", "cause"),
    [
        (f"T,SDe (m)\n{ROWS}", None, "'SDE .M.', which is not an acceleration"),
        ("T,SDe (m)\n0,0\n1,0.1", "g", "not an acceleration"),
        (f"T,Sd (g)\n{ROWS}", None, "behaviour factor"),
        (f"T,Sa\n{ROWS}", None, 'suggest unit = "g" or "m/s2"$'),
        ("T,Sa\n0,300\n1,750", None, 'suggest unit = "gal" or "mm/s2"$'),
        ("T,Sa\n\n0,300\n1,750", "g", "line 3: 300 g is over 10 g"),
        ("0,0.3\n1,-0.7\n2,-0.1", "g", "line 2: -0.7 g"),
        ("0,0.3\n1,nan", "g", "line 2: nan g"),
        ("0,0.3\n2,0.1\n1,0.7", "g", "line 3: the periods must rise"),
        ("0,0.3\n200,0.7\n400,0.1", "g", "line 2: a period of 200 s"),
        ("T,Sa (g)\n0.1,0.3", None, "only one row"),
    ],
)
def test_a_bad_file_gives_its_cause(text, unit, cause, read):
    with pytest.raises(ModelError, match=f"site.csv: .*{cause}"):
        read(text, unit)


def test_a_long_file_with_one_cause_gives_one_line(read):
    rows = "".join(f"{period:.2f},800\n" for period in np.arange(500) / 100)
    with pytest.raises(ModelError) as refusal:
        read(rows, "g")
    assert len(str(refusal.value).splitlines()) == 1
