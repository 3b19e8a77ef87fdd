"""Field types of the input models.

A model holds N and mm. Validating or dumping it with `context=` a `Units` converts from or to a
file's units, so that one set of models serves files, tables and Python.
"""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    SerializationInfo,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from surfaces.unit_names import value_with_unit
from surfaces.units import UNITS


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    __slots__ = ("_known_hash",)  # not in `__dict__`, which copies and pickles would carry along

    def __hash__(self) -> int:
        """Worked out once, since a section is the key of many caches."""
        known: int | None = getattr(self, "_known_hash", None)
        if known is None:
            known = hash(tuple(map(self.__dict__.__getitem__, type(self).__pydantic_fields__)))
            object.__setattr__(self, "_known_hash", known)
        return known

    def __eq__(self, other: object) -> bool:
        """A cache mostly meets equal copies of its keys, on which pydantic's own takes several times as long."""
        return (type(other) is type(self) and self.__dict__ == other.__dict__) or super().__eq__(other)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key {key!r}. {suggestion(key, list(cls.model_fields))}")
        return given

    def _require_one_of(self, *keys: str) -> None:
        if sum(getattr(self, key) is not None for key in keys) != 1:
            raise ValueError(f"give exactly one of {', '.join(keys)}")


def suggestion(word: str, known: list[str]) -> str:
    by_lower_case = {name.lower(): name for name in known}
    close = get_close_matches(str(word).lower(), by_lower_case, n=1)
    return f"Did you mean {by_lower_case[close[0]]!r}?" if close else f"Use one of: {', '.join(known)}."


def _unit_hint(number: float, kind: str, low: float, high: float) -> str:
    """A unit in which the number would be plausible."""
    usual = {"length": ("m", "cm", "mm", "in", "ft"), "stress": ("MPa", "psi", "ksi", "kgf/cm²", "GPa")}
    fitting = [unit for unit in usual.get(kind, ()) if low <= value_with_unit(f"{number!r} {unit}", kind) <= high]
    return f' If it is in {fitting[0]}, write "{number:g} {fitting[0]}".' if fitting else ""


def _from_file(kind: str, low: float, high: float) -> WrapValidator:
    def convert(given: Any, as_number: ValidatorFunctionWrapHandler, info: ValidationInfo) -> float:
        units, has_unit = info.context or UNITS["SI"], kind and isinstance(given, str)
        if has_unit:
            value = as_number(value_with_unit(given, kind))
        else:
            value = as_number(given) * (units.of(kind).size if info.context else 1)
        if not low <= value <= high:
            raise ValueError(
                f"{units.show(value, kind)} is outside the plausible range, {units.show(low, kind)} to "
                f"{units.show(high, kind)}. Check the value{' and `units`' if kind else ''}."
                + ("" if has_unit else _unit_hint(float(given), kind, low, high))
            )
        return value

    return WrapValidator(convert)


def _to_file(kind: str) -> PlainSerializer:
    def convert(value: float, info: SerializationInfo) -> float:
        return float(f"{value / info.context.of(kind).size:.14g}") if info.context else value

    return PlainSerializer(convert)


@dataclass(frozen=True)
class Kind:
    """Marks a field with its kind of quantity, so that a report can give its unit."""

    name: str


def quantity_validators(kind: str, low: float, high: float) -> tuple[WrapValidator, PlainSerializer, Kind]:
    """For a number with units, and its plausible range in N and mm."""
    return _from_file(kind, low, high), _to_file(kind), Kind(kind)


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Flag = Annotated[bool, Field(strict=True)]
Count = Annotated[int, Field(strict=True, ge=0)]
Coordinate = Annotated[Number, *quantity_validators("length", -1e10, 1e10)]
Length = Annotated[Number, *quantity_validators("length", 0.5, 1e5)]
Gap = Annotated[Number, *quantity_validators("length", 0, 1e5)]
Area = Annotated[Number, *quantity_validators("area", 0.5, 1e10)]
ConcreteStrength = Annotated[Number, *quantity_validators("stress", 5, 250)]
ConcreteModulus = Annotated[Number, *quantity_validators("stress", 5e3, 1e5)]
SteelStrength = Annotated[Number, *quantity_validators("stress", 100, 3000)]
SteelStress = Annotated[Number, *quantity_validators("stress", 0, 3000)]
ConcreteStress = Annotated[Number, *quantity_validators("stress", 0, 20)]
SteelModulus = Annotated[Number, *quantity_validators("stress", 1e5, 3e5)]
ConcreteStrain = Annotated[Number, _from_file("", 0.001, 0.02)]
SteelStrain = Annotated[Number, _from_file("", 0.001, 0.2)]
Prestrain = Annotated[Number, _from_file("", 0, 0.015)]
Point = tuple[Coordinate, Coordinate]
Run = Annotated[Number, *quantity_validators("length", 1, 1e7)]
Force = Annotated[Number, *quantity_validators("force", -1e15, 1e15)]
Moment = Annotated[Number, *quantity_validators("moment", -1e18, 1e18)]
Bimoment = Annotated[Number, *quantity_validators("bimoment", -1e21, 1e21)]
ForcePerLength = Annotated[Number, *quantity_validators("force_per_length", -1e12, 1e12)]
TorquePerLength = Annotated[Number, *quantity_validators("torque_per_length", -1e15, 1e15)]
