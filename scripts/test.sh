#!/usr/bin/env bash
# Every test but the slow consumer projects: the crate natively, the bindings in wasm, then the built package.
set -euo pipefail
source "$(dirname "$0")/toolchain.sh"
cd "$root"

need_browsers
bash scripts/cargo.sh test
bash scripts/cargo.sh test --target $wasm_target --test bindings
npm run build:page
node --test tests/node/*.test.mjs
node --test --test-concurrency=1 tests/browser/*.test.mjs tests/package/*.test.mjs
