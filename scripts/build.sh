#!/usr/bin/env bash
# Builds the package into pkg/. With --quick: a faster profile, no wasm-opt and no type declarations.
set -euo pipefail
source "$(dirname "$0")/toolchain.sh"

need_rust
need_wasm_bindgen
cd "$root"
exec bash scripts/run.sh tsx scripts/build/main.ts "$@"
