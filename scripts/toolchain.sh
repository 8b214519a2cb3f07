# Sourced by the other scripts. Each function installs one tool if it is missing, and puts it on the PATH.
# shellcheck shell=bash

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${KCENTROIDS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/kcentroids}
wasm_target=wasm32-unknown-unknown
debian_rust=(rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22)

fail() {
  printf '%s\n' "$@" >&2
  exit 1
}

install_debian_packages() {
  local install=(apt-get install --yes --no-install-recommends "$@")
  command -v apt-get >/dev/null || fail "Please install your system's equivalent of: $*"
  [ "$(id -u)" = 0 ] || fail "Some system packages are missing. Please run:" "  sudo apt-get update && sudo ${install[*]}"
  echo "Installing $*" >&2
  # One unreachable source should not stop an install from the others.
  apt-get update -qq >&2 || true
  DEBIAN_FRONTEND=noninteractive "${install[@]}" -qq >&2
}

has_wasm_target() {
  [ -d "$(rustc --print target-libdir --target $wasm_target 2>/dev/null)" ]
}

has_debian_rust() {
  [ "$(dpkg-query --show --showformat '${db:Status-Status}\n' "${debian_rust[@]}" 2>/dev/null | grep -cx installed)" = ${#debian_rust[@]} ]
}

# Debian has no prebuilt wasm standard library for this compiler, so cargo builds one from source.
use_debian_rust() {
  mkdir -p "$cache/debian-rust"
  for tool in cargo cargo-clippy cargo-fmt clippy-driver rustc rustdoc rustfmt; do
    [ -L "$cache/debian-rust/$tool" ] || ln -sf "/usr/bin/$tool" "$cache/debian-rust/$tool"
  done
  export PATH="$cache/debian-rust:$PATH" RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22
  build_std=std,panic_abort
}

need_rust() {
  has_wasm_target && return
  if ! has_debian_rust; then
    command -v rustup >/dev/null && rustup target add $wasm_target >&2 && has_wasm_target && return
    command -v apt-get >/dev/null || fail "Please install Rust with rustup, then run: rustup target add $wasm_target"
    echo "rustup cannot supply $wasm_target here, so Debian's Rust is used instead." >&2
    install_debian_packages "${debian_rust[@]}"
  fi
  use_debian_rust
}

# The command-line tool must have exactly the version of the crate.
need_wasm_bindgen() {
  local version home
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$root/Cargo.lock")
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $version" ] && return
  home=$cache/wasm-bindgen-$version
  if [ ! -x "$home/bin/wasm-bindgen" ]; then
    echo "Installing wasm-bindgen $version into $home. This takes a few minutes, once." >&2
    need_rust
    cargo install wasm-bindgen-cli --version "$version" --root "$home" >&2
  fi
  export PATH="$home/bin:$PATH"
}

need_node_modules() {
  [ "$root/node_modules/.package-lock.json" -nt "$root/package-lock.json" ] && return
  # Without --ignore-scripts, npm would run `prepare` and build the package a second time.
  (cd "$root" && { npm ls --silent >/dev/null 2>&1 || npm ci --include=dev --ignore-scripts --no-audit --no-fund >&2; })
}

need_browsers() {
  local missing=()
  node "$root/tests/browser/find.mjs" chromium &>/dev/null || missing+=(chromium)
  node "$root/tests/browser/find.mjs" firefox &>/dev/null || missing+=(firefox-esr)
  [ ${#missing[@]} = 0 ] || install_debian_packages "${missing[@]}"
}
