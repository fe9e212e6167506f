"""Accelerograms in each format, written here to the formats' published layouts."""

import numpy as np
import pytest
from models import cantilever
from pytest import approx

from retrofem.app import load_model, read_record, save_model
from retrofem.retrofit import ModelError

VALUES = [0.001, -0.002, 0.003, -0.004, -0.005, 0.006, 0.007]
AT2 = """PEER NGA STRONG MOTION DATABASE RECORD
SOMEWHERE, 090
ACCELERATION TIME SERIES IN UNITS OF G
NPTS=      7, DT=   .005 SEC
  .1000000E-02 -.2000000E-02  .3000000E-02-.4000000E-02-.5000000E-02
  .6000000E-02  .7000000E-02
"""
KNET = """Origin Time       2018/01/24 19:51:00
Sampling Freq(Hz) 4Hz
Duration Time(s)  2
Dir.              E-W
Scale Factor      2000(gal)/8000
Max. Acc. (gal)   1.000
Memo.
     100      104       96      100      102       98      100      100
"""
JMA = (
    "SITE CODE= 9CF宇城市,32.7\n SAMPLING RATE= 2Hz\n UNIT  = gal(cm/s/s)\n"
    "INITIAL TIME = 2016\n NS,EW,UD\n" + "1.0,2.0,3.0\n-4.0,-5.0,-6.0\n" * 2
)


@pytest.fixture
def read(tmp_path):
    def reader(text, encoding="utf-8", **keys):
        (tmp_path / "record").write_bytes(text.encode(encoding))
        return read_record(tmp_path / "record", **keys)

    return reader


@pytest.mark.parametrize(
    "text",
    [
        AT2,
        AT2.replace("\n", "\r\n").lower(),
        AT2.replace("NPTS=      7, DT=   .005 SEC", "7    0.0050    NPTS, DT") + "\n\n",
    ],
)
def test_at2_with_either_header(read, text):
    record = read(text)
    assert record.dt == 0.005
    assert record.acceleration == approx(9806.65 * np.array(VALUES))


def test_knet_is_scaled_and_centred(read):
    record = read(KNET)
    assert (record.dt, record.acceleration) == (0.25, [0, 10, -10, 0, 5, -5, 0, 0])


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
def test_jma(read, encoding):
    record = read(JMA, encoding, component="ew")
    assert (record.dt, record.acceleration) == (0.5, [20, -50, 20, -50])


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("1.5\n-2\n3\n", {"dt": 0.02}),
        ("A title\n\ntime,acc\n0,1.5\n0.02,-2\n,\n0.04,3\n", {}),
        ("時刻;加速度\n0;1,5\n0,02;-2\n0,04;3\n", {}),
        ("# note\n0\t1.5\n０．０２\t－２\n0.04\t3", {}),
        ('"0","1.5"\n"0.02","-2"\n"0.04","3"\n', {}),
    ],
)
def test_plain_columns(read, text, keys):
    record = read(text, unit="cm/s^2", **keys)
    assert (record.dt, record.acceleration) == (0.02, [15, -20, 30])


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        (AT2[:-16], {}, "6 samples and its header says 7: it is cut short"),
        (KNET[:-20], {}, "cut short"),
        (JMA[:-15], {"component": "NS"}, "cut short"),
        (
            AT2.replace("ACCELERATION", "VELOCITY").replace("OF G", "OF CM/S"),
            {},
            "not a record of acceleration",
        ),
        ("time,velocity\n0,1\n0.01,2\n", {"unit": "gal"}, "not a record of acceleration"),
        (AT2, {"unit": "gal"}, "states its own unit"),
        (AT2, {"dt": 0.01}, "has a step of 0.005"),
        (AT2.replace(".3000000E-02", "oops "), {}, "line 5: 'oops' is not a number"),
        (JMA, {}, "say which with component"),
        ("0,1\n0.01,2\n", {}, "does not state its unit"),
        ("1\n2\n", {"unit": "g"}, "give dt"),
        ("1\n2\n", {"unit": "kine", "dt": 0.01}, "not a unit of acceleration"),
        ("0,1\n0.01,2\n0.02,2\n0.04,3\n", {"unit": "g"}, "do not rise evenly"),
        ("0,1\n0.01,\n0.02,2\n", {"unit": "g"}, "line 2"),
        ("0,1\n0.01,nan\n", {"unit": "g"}, "not a finite number"),
        ("", {"unit": "g"}, "no rows"),
        ("t,a\nn/a,1\n0.01,2\n0.02,3\n", {"unit": "g"}, "line 2: 'n/a' is not a number"),
        ("1\n#DIV/0!\n3\n", {"unit": "g", "dt": 0.01}, "line 2"),
        ("No,gal\n1,5\n2,6\n3,7\n", {"unit": "gal"}, "counts samples"),
        ("時刻(s),加速度(m/s2)\n0,1\n0.01,2\n", {"unit": "gal"}, "heading says m/s2"),
    ],
)
def test_a_bad_record_is_refused_with_the_cause(read, text, keys, cause):
    with pytest.raises(ModelError, match=cause):
        read(text, **keys)


def test_a_record_is_found_beside_its_model(tmp_path):
    (tmp_path / "波").mkdir()
    (tmp_path / "波/神戸.AT2").write_text(AT2)
    stages = [{"type": "earthquake", "record": "波\\神戸.AT2"}]
    save_model(cantilever(weights={"top": 1e5}, stages=stages), tmp_path / "m.toml")
    assert len(load_model(tmp_path / "m.toml").stages[0].record.acceleration) == 7
