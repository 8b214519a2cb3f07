#!/usr/bin/env bash
# cargo, with a toolchain that can build for wasm: scripts/cargo.sh test --target wasm32-unknown-unknown
set -euo pipefail
source "$(dirname "$0")/toolchain.sh"

need_rust
if [[ "$*" == *$wasm_target* ]]; then
  if [ "$1" = test ]; then need_wasm_bindgen; fi
  if [[ "$*" == rustc*"--profile release"* ]]; then drop_panic_messages; fi
  if [ -n "${build_std:-}" ]; then export CARGO_UNSTABLE_BUILD_STD=$build_std; fi
fi
exec cargo "$@"
