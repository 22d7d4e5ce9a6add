"""Rich display in notebooks. The model may not import `report`, so the package's top level supplies the renderer."""

from collections.abc import Callable
from typing import ClassVar


class Displayable:
    __slots__ = ()
    _render: ClassVar[Callable[["Displayable"], str]]

    def _repr_html_(self) -> str:
        return Displayable._render(self)
