"""What a report shows of the model itself, which takes no mesh."""

from ....building.outline import BuildingOutline
from ....building.resolve import building_of
from ....description.model import Model
from ....screening.judgement import built_states
from ...report.contents.screening import Outlines, Schedules
from ...report.schedules import schedules
from ...report.translation import LANGUAGES, Translator


def outline_of(model: Model) -> BuildingOutline:
    return building_of(model).outline()


def outlines_of(model: Model) -> Outlines:
    return {state: outline_of(variant) for state, variant in built_states(model).items()}


def schedules_of(model: Model) -> Schedules:
    return {language: list(schedules(model, Translator(language))) for language in LANGUAGES}
