#!/usr/bin/env bash
# Checks that build/, as it stands, can be installed and packaged. It builds nothing, so run it after scripts/demo.sh.
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cmake --install build --prefix "$scratch/installed" >/dev/null
# The package is only opened again, so the time to compress it is saved.
cpack --config build/CPackConfig.cmake -B "$scratch" -D CPACK_DEBIAN_COMPRESSION_TYPE=none >/dev/null
dpkg-deb --extract "$scratch"/lcdqa_*.deb "$scratch/package"

for prefix in "$scratch/installed" "$scratch/package/usr"; do
    for file in bin/lcdqa-station share/man/man1/lcdqa{,-test,-station}.1.gz share/bash-completion/completions/lcdqa; do
        [ -s "$prefix/$file" ] || { echo "$prefix/$file is missing" >&2; exit 1; }
    done
    "$prefix/bin/lcdqa" modules show GB082B >/dev/null
done
echo "The installed tree and the Debian package are complete."
