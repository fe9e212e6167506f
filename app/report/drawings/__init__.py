"""Pictures that matplotlib draws."""

from .startup import import_matplotlib

import_matplotlib()
