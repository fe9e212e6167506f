"""Mexico's standard file of accelerations, and headings that end in a lone g."""

import pytest
from pytest import approx

from retrofem.app import read_record
from retrofem.retrofit import ModelError

RULE = "---------+" * 8
BLANK_LINES = "\n" * 80
ASA = f"""\
{"*" * 80}
ARCHIVO ESTANDAR DE ACELERACION:
VERSION DEL FORMATO                    : 2.0
NOMBRE DE LA ESTACION                  : PRUEBA
NUMERO DE CANALES                      : 3
ORIENTACION C1-C6 (rumbo;orientacion)  : /V/N90E/N00E
ORIENTACION C7-C12 (rumbo;orientacion) :
VEL. DE MUESTREO, C1-C6 (muestras/s)   : /200/200/200
VEL. DE MUESTREO, C7-C12 (muestras/s)  :
INTERVALO DE MUESTREO, C1-C6 (s)       : /0.005/0.005/0.005
NUM. TOTAL DE MUESTRAS, C1-C6          : /3/3/3
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
FORMATO DATOS (FORTRAN,10 campos/dato) : 3F10.4
COMENTARIOS:{BLANK_LINES}
DATOS DE ACELERACION:
{RULE}
   CANAL-1   CANAL-2   CANAL-3
         V      N90E      N00E
{RULE}
    0.1000    2.0000  -30.0000
    0.2000-1004.0000   60.0000
   -0.3000    6.0000   90.0000
"""


def read(folder, text, **keys):
    (folder / "PRUE2401.011").write_text(text)
    return read_record(folder / "PRUE2401.011", **keys)


@pytest.mark.parametrize(
    ("component", "gal"),
    [("NS", [-30, 60, 90]), ("N90E", [2, -1004, 6]), ("EW", [2, -1004, 6]), (3, [-30, 60, 90])],
)
def test_a_channel_is_chosen_by_direction_orientation_or_number(component, gal, tmp_path):
    record = read(tmp_path, ASA, component=component)
    assert (record.dt, record.warnings) == (0.005, [])
    assert record.acceleration == approx([10 * value for value in gal])


def test_the_vertical_channel_and_a_short_file_are_warned_of(tmp_path):
    cut, vertical = read(tmp_path, ASA.replace("/3/3/3", "/9/9/9"), component="V").warnings
    assert "has 3 samples, and its header says 9" in cut and "vertical" in vertical


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ASA, "holds UD, EW, NS; say which"),
        (ASA.replace("   60.0000", ""), r"line \d+: has 2 values, and the header 3 channels"),
        (ASA.replace("Gal (cm/s/s)", "cm/s"), "not a record of acceleration"),
        (ASA.partition("DATOS DE ACELERACION")[0], "has no table"),
    ],
    ids=["no component", "short row", "velocity", "no data"],
)
def test_a_bad_file_gives_its_cause(text, cause, tmp_path):
    with pytest.raises(ModelError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize("above", ["time,acc\ns,g", "time,NS_g"])
def test_a_record_headed_g_is_in_g_and_another_unit_is_warned_of(above, tmp_path):
    text = f"{above}\n0.01,0.1\n0.02,-0.2\n0.03,0.05"
    assert read(tmp_path, text).acceleration[0] == approx(980.665)
    overruled = read(tmp_path, text, unit="gal")
    assert overruled.acceleration[0] == approx(980.665) and "not in gal" in overruled.warnings[0]
    in_gal = read(tmp_path, text.replace("0.1", "100"), unit="gal")
    assert in_gal.acceleration[0] == approx(1000) and "speak of g" in in_gal.warnings[0]


def test_the_advice_on_a_unit_follows_the_values(tmp_path):
    with pytest.raises(ModelError, match=r'suggest unit = "g"$'):
        read(tmp_path, "time,a_g\n0.01,0.1\n0.02,-0.2\n0.03,0.05")
