"""Acceleration spectra at 5 % damping, in mm/s²."""

from ..description.standards.spectrum import Spectrum

acceleration = Spectrum.acceleration
