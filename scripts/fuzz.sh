#!/usr/bin/env bash
# fuzz.sh [SECONDS [TARGET...]]: runs each parser under libFuzzer with ASan and UBSan (default: all, 60 s each).
# The corpus, and any input that fails, stay in build-fuzz/.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/install_packages.sh fuzz

seconds=${1:-60}
targets=("${@:2}")
if ((${#targets[@]} == 0)); then
    mapfile -t targets < <(basename -s _target.cpp tests/fuzz/*_target.cpp)
fi

CC=clang-19 CXX=clang++-19 cmake -S . -B build-fuzz -G Ninja --log-level=WARNING \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON -DLCDQA_FUZZ=ON -DLCDQA_SANITIZE=address,undefined
cmake --build build-fuzz --parallel "$(nproc)" --target "${targets[@]/#/fuzz_}"

status=0
for target in "${targets[@]}"; do
    corpus=build-fuzz/corpus/$target
    mkdir -p "$corpus"
    if LCDQA_WRITE_SEEDS=$corpus XDG_CONFIG_HOME=$PWD/build-fuzz/config "build-fuzz/bin/fuzz_$target" "$corpus" \
        -max_total_time="$seconds" -timeout=20 -artifact_prefix="build-fuzz/$target-" 2>"$corpus.log"; then
        echo "$target: nothing found; $(grep DONE "$corpus.log")"
    else
        tail -n 40 "$corpus.log"
        echo "$target: FAILED; the whole report is in $corpus.log"
        status=1
    fi
done
exit $status
