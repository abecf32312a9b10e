"""Arguments become lists of one length, and the rows that come back take their shape."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from numpy.typing import NDArray

from .datasets import squeeze
from .errors import InputError
from .process import ask
from .values import plain, split_unit

NEVER_BROADCAST = ("particle", "name")


@dataclass(frozen=True)
class Broadcast:
    values: dict[str, Any]
    """What all rows share."""
    lists: dict[str, list[Any]]
    shape: tuple[int, ...]
    names: tuple[Hashable | None, ...]
    """The dimensions that the caller has named."""


def broadcast(arguments: Mapping[str, Any]) -> Broadcast:
    """DataArrays and ranges go by name, and come first. Other arrays follow NumPy's rules."""
    values: dict[str, Any] = {}
    arrays: dict[str, Any] = {}
    units: dict[str, str] = {}
    for key, argument in _expand_ranges(arguments).items():
        numbers, units[key] = split_unit(argument)
        if key in NEVER_BROADCAST or _is_single(numbers):
            values[key] = plain(argument, key)
        else:
            arrays[key] = numbers if isinstance(numbers, xr.DataArray) else _array(numbers, key)
    shapes = ", ".join(f"{key} {array.shape}" for key, array in arrays.items())
    try:
        names, spread = _spread(arrays)
    except ValueError:
        cure = "For every pair of two lists, give one of them as a column: x[:, None]."
        raise InputError(f"the shapes do not broadcast: {shapes}. {cure}") from None
    lists = {key: plain(array.ravel(), key, units[key]) for key, array in spread.items()}
    shape = next((array.shape for array in spread.values()), ())
    return Broadcast(values, lists, shape, (*names, *[None] * (len(shape) - len(names))))


def reshape(rows: xr.Dataset, like: Broadcast, columns: list[str]) -> xr.Dataset:
    """A dimension takes the name of the only one of `columns` that runs along it alone."""
    unnamed = [f"dim_{axis}" for axis in range(len(like.shape))]
    dims = [name or other for name, other in zip(like.names, unnamed)]

    def shaped(name: Hashable) -> xr.Variable:
        return xr.Variable(unnamed, rows[name].values.reshape(like.shape), rows[name].attrs)

    coords = {name: shaped(name) for name in rows.coords if name != "row"}
    if like.shape != (1,):
        coords = {name: squeeze(variable) for name, variable in coords.items()}
    else:
        coords = {name: one if name in columns else one[0] for name, one in coords.items()}
    for axis, dim in enumerate(unnamed):
        along = [name for name in columns if name in coords and coords[name].dims == (dim,)]
        if len(along) == 1 and (like.names[axis] is None or isinstance(dims[axis], _RangeName)):
            dims[axis] = along[0]

    def renamed(one: xr.Variable) -> xr.Variable:
        return xr.Variable([dims[unnamed.index(str(dim))] for dim in one.dims], one.data, one.attrs)

    return xr.Dataset(
        {name: renamed(shaped(name)) for name in rows.data_vars},
        {name: renamed(variable) for name, variable in coords.items()},
        rows.attrs,
    )


class _RangeName(str):
    """The dimension of a range, until the column that gives it back is known."""


def _expand_ranges(arguments: Mapping[str, Any]) -> dict[str, Any]:
    expanded = {key: value for key, value in arguments.items() if value is not None}
    ranges = {
        key: value
        for key, value in expanded.items()
        if key not in NEVER_BROADCAST and isinstance(value, str) and ":" in value
    }
    axes = ask({"call": "axes", "values": ranges}) if ranges else {}
    for key, axis in axes.items():
        dims = [_RangeName(f"{key}_range")]
        expanded[key] = xr.DataArray(axis["values"], dims=dims, attrs={"units": axis["unit"]})
    return expanded


def _is_single(value: Any) -> bool:
    return not isinstance(value, (list, tuple, range)) and np.ndim(value) == 0


def _array(value: Any, key: str) -> NDArray[Any]:
    # A list may mix numbers, texts and quantities, each of which must stay what it is.
    is_numpy = isinstance(value, np.ndarray) and not isinstance(value, np.ma.MaskedArray)
    return np.asarray(value) if is_numpy else np.array(plain(value, key), dtype=object)


def _spread(arrays: Mapping[str, Any]) -> tuple[tuple[Hashable, ...], dict[str, NDArray[Any]]]:
    named = {key: one for key, one in arrays.items() if isinstance(one, xr.DataArray)}
    aligned = dict(zip(named, xr.broadcast(*named.values()))) if named else {}
    free = max((one.ndim for key, one in arrays.items() if key not in named), default=0)
    padded = [
        aligned[key].values[(..., *[None] * free)] if key in named else one
        for key, one in arrays.items()
    ]
    names = next((one.dims for one in aligned.values()), ())
    return names, dict(zip(arrays, np.broadcast_arrays(*padded)))
