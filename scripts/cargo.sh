#!/usr/bin/env bash
# cargo, with a toolchain that can build for wasm: scripts/cargo.sh test --target wasm32-unknown-unknown
set -euo pipefail
source "$(dirname "$0")/toolchain.sh"

need_rust
if [[ "$*" == *$wasm_target* ]]; then
  if [ "$1" = test ]; then need_wasm_bindgen; fi
  # Cargo would take these in place of the flags in .cargo/config.toml, and they are seldom meant for wasm.
  if [ -n "${RUSTFLAGS:-}${CARGO_ENCODED_RUSTFLAGS:-}" ]; then
    echo "RUSTFLAGS is not used for wasm. To add flags, set CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS." >&2
  fi
  unset RUSTFLAGS CARGO_ENCODED_RUSTFLAGS
  if [ -n "${build_std:-}" ]; then export CARGO_UNSTABLE_BUILD_STD=$build_std; fi
fi
exec cargo "$@"
