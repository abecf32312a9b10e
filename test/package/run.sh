#!/usr/bin/env bash
# Installs both packages as users do, outside the checkout: from a tarball or a folder, and from a git
# URL. It needs a built checkout, the npm registry, and a Python with venv, setuptools and xarray.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true
export npm_config_loglevel=error

try_installed() {
  echo "== installed from $1"
  cd "$(mktemp -d "$scratch/user.XXXXXX")"
  echo '{ "private": true }' >package.json
  npm install "$1"
  node_modules/.bin/landau run quick
  cp "$checkout/test/package/consumer.mts" .
  "$checkout/node_modules/.bin/tsc" --strict --module nodenext --target es2022 consumer.mts
  node consumer.mjs
  cmp runs/quick/results.csv "$scratch/quick/results.csv"
}

# The example of the manual, with the landau of the current folder.
try_python() {
  echo "== the Python package from $1"
  "${PYTHON:-python3}" -m venv --system-site-packages venv
  venv/bin/pip install --quiet --no-index --no-build-isolation "$1"
  PATH=$PWD/node_modules/.bin:$PATH venv/bin/python "$checkout/examples/dimuon.py"
}

git init --quiet "$scratch/clone"
git -C "$scratch/clone" pull --quiet --update-shallow "$checkout" HEAD
cd "$checkout"
npm start -- --out "$scratch/quick"
tarball=$(npm pack --silent --ignore-scripts --pack-destination "$scratch" | tail -n 1)

try_installed "$scratch/$tarball"
try_python "$scratch/clone/python"
try_installed "git+file://$scratch/clone"
try_python "git+file://$scratch/clone#subdirectory=python"
echo "The packages work in every form."
