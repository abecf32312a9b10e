"""Python's values as landau reads them: numbers, texts with units, lists and mappings."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
import xarray as xr

from .errors import InputError


def split_unit(value: Any) -> tuple[Any, str]:
    """Parts `(numbers, "MeV")`, a DataArray with `units`, or a quantity of Astropy or Pint."""
    if isinstance(value, tuple) and len(value) == 2 and isinstance(value[1], str):
        if not isinstance(value[0], str) and not value[1].lstrip("+-. ")[:1].isdigit():
            return value[0], value[1]
    if isinstance(value, xr.DataArray):
        numbers, unit = split_unit(value.data)
        unit = unit or str(value.attrs.get("units", ""))
        return xr.DataArray(numbers, dims=value.dims), "" if unit == "1" else unit
    if hasattr(value, "unit") and hasattr(value, "value"):
        return value.value, str(value.unit)
    if hasattr(value, "magnitude") and hasattr(value, "units"):
        return value.magnitude, f"{value.units:~}"
    return value, ""


def plain(value: Any, key: str, unit: str = "") -> Any:
    """What JSON can hold. A unit goes onto every number."""
    if type(value) is float and math.isfinite(value) or type(value) is int:
        return f"{value!r} {unit}" if unit else value
    value, own = split_unit(value)
    unit = own or unit
    if np.ma.is_masked(value):
        raise InputError(f"{key} has masked elements. Fill them, or leave them out.")
    if isinstance(value, Mapping):
        return {str(name): plain(item, str(name)) for name, item in value.items()}
    if hasattr(value, "__array__"):
        return plain(_as_python(np.asarray(value)), key, unit)
    if isinstance(value, (list, tuple, range)):
        return [plain(item, key, unit) for item in value]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if value is None or isinstance(value, bool):
        return value
    return f"{value} {unit}".strip() if unit else str(value)


def _as_python(array: np.ndarray[Any, Any]) -> Any:
    # NumPy would hand a long double back unchanged.
    kinds = {"f": float, "c": complex}
    return array.astype(kinds.get(array.dtype.kind, array.dtype)).tolist()
