"""Reads a finished run from its CSV and from its HDF5 file, and checks that the two agree.

    landau run quick --out quick
    landau export quick
    python3 read_results.py quick

It needs h5py and NumPy.
"""

import csv
import sys
from pathlib import Path

import h5py
import numpy as np

FORM_FACTORS = ("N0", "N1", "N2")


def read_csv(path):
    """Yields (case, mu, q, r, status) and [N0, N1, N2] for each point."""
    with open(path, newline="", encoding="utf-8") as file:
        for row in csv.DictReader(file):
            # An apostrophe stands before a name that a spreadsheet would run or rewrite.
            case = row["case"].removeprefix("'")
            point = (
                case,
                float(row["mu"]),
                float(row["q"]),
                float(row["r"]),
                row["status"],
            )
            yield point, [
                complex(float(row[f"{n}_re"]), float(row[f"{n}_im"])) for n in FORM_FACTORS
            ]


def form_factor(case, name):
    """A complex array over (mu, q, r). Adding 1j * im would turn an infinite part into NaN."""
    values = case[f"{name}_re"][...].astype(complex)
    values.imag = case[f"{name}_im"][...]
    return values


def read_hdf5(path):
    """Yields the same as read_csv."""
    with h5py.File(path, "r") as file:
        for case in file["cases"].values():
            name = case.attrs["case"]
            mu, q, r = (case[axis][...].tolist() for axis in ("mu", "q", "r"))
            factors = [form_factor(case, n) for n in FORM_FACTORS]
            meanings = case["status"].attrs["flag_meanings"].split()
            for (i, j, k), status in np.ndenumerate(case["status"][...]):
                if status >= 0:
                    point = (name, mu[i], q[j], r[k], meanings[status])
                    yield point, [complex(values[i, j, k]) for values in factors]


def main(directory):
    from_csv, from_hdf5 = (
        {(*point, *factors) for point, factors in points}
        for points in (
            read_csv(directory / "results.csv"),
            read_hdf5(directory / "results.h5"),
        )
    )
    if from_csv != from_hdf5:
        sys.exit(f"The files differ in {len(from_csv ^ from_hdf5)} rows.")
    print(f"The CSV and the HDF5 file agree on all {len(from_csv)} points.")

    (case, mu, q, r, status), (n0, n1, n2) = next(read_hdf5(directory / "results.h5"))
    print(f"{case}: mu = {mu:g}, q = {q:g}, r = {r:g} ({status})")
    print(f"  N0 = {n0:.10g}\n  N1 = {n1:.10g}\n  N2 = {n2:.10g}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
