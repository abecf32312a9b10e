"""A reply's arrays as a Dataset."""

from __future__ import annotations

from typing import Any

import numpy as np
import xarray as xr

from .process import Message


def to_dataset(result: Message) -> xr.Dataset:
    coords = {one["name"]: _variable(one) for one in result["coordinates"]}
    parts = {one["name"]: _variable(one) for one in result["variables"]}
    wholes = {name: _complex(one, parts) for name, one in result["complex"].items()}
    if result.get("groups", 1) > 1 and "index" not in result:
        coords = {name: squeeze(one) if one.ndim > 1 else one for name, one in coords.items()}
    dataset = xr.Dataset({**wholes, **parts}, coords, result["attributes"])
    index = [name for name in result.get("index", []) if name in coords]
    return dataset.drop_vars("row").set_index(row=index) if len(index) > 1 else dataset


def squeeze(variable: xr.Variable) -> xr.Variable:
    """Without the dimensions along which it does not change."""
    for dim in variable.dims:
        first = variable.isel({dim: 0})
        if variable.broadcast_equals(first):
            variable = first
    return variable


def _variable(described: Message) -> xr.Variable:
    """Codes become words and booleans. A row that is not finished has the empty word."""
    values, attrs = described["values"], described["attributes"]
    if attrs.pop("flag_values", None) is not None:
        values = np.array([*attrs.pop("flag_meanings").split(), ""])[values]
    if attrs.pop("dtype", None) == "bool":
        values = values.astype(bool)
    return xr.Variable(described["dimensions"], values, attrs)


def _complex(described: Message, parts: dict[str, Any]) -> xr.Variable:
    # Adding 1j * im would turn an infinite part into NaN.
    values = parts[described["values"]["re"]].values.astype(complex)
    values.imag = parts[described["values"]["im"]].values
    return xr.Variable(described["dimensions"], values, described["attributes"])
