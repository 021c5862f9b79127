"""What a decoder remembers of each target between its messages."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Generic, TypeVar

Value = TypeVar("Value")

_MOST_TARGETS = 200_000


class Recent(Generic[Value]):
    """A value for each key, made at its first use. It forgets the longest unused when full."""

    def __init__(self, make: Callable[[], Value]) -> None:
        self._make = make
        self._values: OrderedDict[object, Value] = OrderedDict()

    def __getitem__(self, key: object) -> Value:
        if key in self._values:
            self._values.move_to_end(key)
        else:
            self._values[key] = self._make()
            if len(self._values) > _MOST_TARGETS:
                self._values.popitem(last=False)
        return self._values[key]
