"""Rates with their counts and intervals."""

from dataclasses import dataclass
from math import nan, sqrt

Z95 = 1.959963984540054


@dataclass(frozen=True, slots=True)
class Rate:
    """`hits` out of `total`."""

    hits: int
    total: int

    @property
    def value(self) -> float:
        """The fraction, or NaN out of nothing."""
        return self.hits / self.total if self.total else nan

    @property
    def ci95(self) -> tuple[float, float]:
        """Wilson's 95% score interval."""
        if not self.total:
            return 0.0, 1.0
        widened = self.total + Z95**2
        centre = (self.hits + Z95**2 / 2) / widened
        half = Z95 * sqrt(self.hits * (1 - self.value) + Z95**2 / 4) / widened
        return (centre - half if self.hits else 0.0), (centre + half if self.hits < self.total else 1.0)

    def __str__(self) -> str:
        if not self.total:
            return "no data"
        low, high = self.ci95
        return f"{self.value:.1%} ({low:.1%} to {high:.1%})"
