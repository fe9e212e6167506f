"""One of every law, with a deformation that takes it well past its peak."""

from retrofem import materials as m
from retrofem.materials.joints.dilatancy import Dilatancy
from retrofem.materials.joints.footing import Footing
from retrofem.materials.members.beam_column_joint import BeamColumnJointShear
from retrofem.materials.members.lap_splice import LappedBar
from retrofem.materials.members.punching import Punching
from retrofem.materials.members.rebar import Rebar
from retrofem.materials.members.shear import MemberShear, ShearSection

COLUMN = ShearSection(400, 400, 345, 24, 860, 8.7e5, 0.003, 320)
OLD, NEW = m.DowelSide(16, 345, 18, 19_900), m.DowelSide(16, 345, 54, 26_000)

RIDING = Dilatancy(0.6, 60, 5)

LAWS = {
    "elastic": (m.Elastic(205_000), 0.01),
    "concrete": (m.Concrete(24, 23_000, 1.6, 0.0021, 0.012), 0.012),
    "confined concrete": (m.Concrete(30, 23_000, 1.6, 0.004, 0.05), 0.03),
    "steel": (m.Steel(345, fu=400), 0.05),
    "perfectly plastic steel": (m.Steel(235, hardening=0, bauschinger=0), 0.02),
    "stocky strut": (m.BucklingStrut(300, 40, 0.02), 0.02),
    "slender strut": (m.BucklingStrut(300, 160, 0.005, fu=320), 0.02),
    "strut that tears": (m.BucklingStrut(340, 70, 0.013, tearing_kink=0.015), 0.02),
    "strut that fractures": (
        m.BucklingStrut(340, 70, 0.013, tearing_kink=0.008, fractures=True),
        0.02,
    ),
    "stiff strut": (m.BucklingStrut(340, 70, 0.013, softens=False), 0.02),
    "contact": (m.Contact(60), (0.2, 1)),
    "friction": (m.Friction(0.6, 60, 25), (0.1, 0.5)),
    "bonded friction": (m.Friction(0.86, 60, 25, bond=0.35), (0.1, 0.3)),
    "dilating friction": (m.Friction(0.7, 60, 25, 0.35, RIDING), (0.3, 1.5)),
    "shear spring": (m.ShearSpring(20, 1, 0.02), 1),
    "footing on piles": (Footing(600, 250, 2400), (6, 1)),
    "footing on the ground": (Footing(600, bearing=2400), (6, 1)),
    "tie": (m.Tie(1e4, 1e4), 0.01),
    "interlock": (m.Interlock(1.4), (6, 6)),
    "dilating interlock": (m.Interlock(1.4, dilatancy=RIDING), (0.5, 4)),
    "slipping dowels": (m.Dowels(OLD, NEW, 2.5e-5, 68_000, bond_slip=0.4), (1.5, 10)),
    "held dowels": (m.Dowels(OLD, NEW, 2.5e-5, 68_000, 40_000, False, 1, 0.2, 2, 15_000), (20, 10)),
    "dowels that break": (m.Dowels(OLD, NEW, 2.5e-5, 68_000, fractures=True), (20, 30)),
    "dowels": (m.Dowels(OLD, NEW, 2.5e-5, 68_000), (0.6, 10)),
    "dowels that pull out": (m.Dowels(OLD, NEW, 2.5e-5, 68_000, 40_000), (6, 10)),
    "dowels that pry out": (m.Dowels(OLD, NEW, 2.5e-5, 68_000, pries_out=True), (0.1, 20)),
    "studs": (m.HeadedStuds(2.4), (1, 6)),
    "member shear": (MemberShear(COLUMN, 5e5, "mean", 1500, 1500), (50, 8e5, 1500, 0.02, 0.5)),
    "borne shear": (
        MemberShear(COLUMN, 2e6, "design", 1500, 200, arching=1.5),
        (30, 8e5, 1500, 0.01, 0.1),
    ),
    "punching": (Punching(COLUMN, 2e6, "mean"), (30, 8e5, 1500, 0.02, 0.5)),
    "beam-column joint": (BeamColumnJointShear(9000, 2e6, 1.3, 1.9, 0.5, 6), (0.05, 2e-6)),
    "slipping bar": (Rebar(m.Steel(345, fu=500), 0.2, 0.5, 0.3, 0.1, 0.3), 0.1),
    "wearing bar": (Rebar(m.Steel(345, fu=500), buckles_after=0.05, tears_after=0.2), 0.04),
    "lapped bar": (LappedBar(Rebar(m.Steel(280, fu=280)), 0.005, 0.02, 0.3), 0.03),
    "cracked concrete": (m.CrackedConcrete(24, 23_000, 1.6, 0.02), 0.006),
    "wall concrete": (m.WallConcrete(24, 23_000, 0.8, 0.02, 0.6), 0.006),
    "brittle wall concrete": (m.WallConcrete(24, 23_000, 0.8, 0.004), 0.01),
    "face bond": (m.FaceBond(1.0), 1.0),
}
