"""Finds the packages. They lie in the checkout's top folder, where pyproject.toml cannot look."""

from setuptools import find_packages, setup

setup(packages=[f"retrofem.{name}" for name in find_packages()])
