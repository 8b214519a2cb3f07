#!/usr/bin/env bash
# Runs a command with the npm dependencies installed and on the PATH, so that it works on a fresh clone.
set -euo pipefail
source "$(dirname "$0")/toolchain.sh"

need_node_modules
export PATH="$root/node_modules/.bin:$PATH"
exec "$@"
