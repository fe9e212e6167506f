"""All that each report is made from. A field's name is its key in a folder's saved report data.

So a field that is added here, or to a record that these hold, needs a default, and none is renamed.
Each verb has a module, so that a screening does not wait for the solver to be imported.
"""

from typing import ClassVar, Protocol


class Contents(Protocol):
    verb: ClassVar[str]
