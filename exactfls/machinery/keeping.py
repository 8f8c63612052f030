"""Results that are kept for later. Threads share every value, and Ctrl-C may come at any line.

So nothing that is kept is ever changed in place. Work is done on what no one else can see, and is then stored
in one step. Two threads may do the same work, but nobody waits, and no lock can be left held.
"""

import functools
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from functools import cached_property as cached_property  # noqa: TID251
else:

    class cached_property(functools.cached_property):  # noqa: TID251
        """The first result that is finished is the one that all threads get.

        Python's own holds one lock for all instances, or from 3.12 lets each thread have its own result. But
        two models of a system have different symbols, and must not be mixed.
        """

        def __get__(self, instance: object, owner: type | None = None) -> Any:
            if instance is None:
                return self
            kept = vars(instance)
            if self.attrname in kept:
                return kept[self.attrname]
            return kept.setdefault(self.attrname, self.func(instance))
