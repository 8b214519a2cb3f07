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

has_recent_rust() {
  local least have
  least=$(sed -n 's/^rust-version = "1\.\([0-9]*\).*/\1/p' "$root/Cargo.toml")
  have=$(rustc --version 2>/dev/null | sed -n 's/^rustc 1\.\([0-9]*\).*/\1/p')
  [ "${have:-0}" -ge "$least" ]
}

has_wasm_rust() {
  has_recent_rust && [ -d "$(rustc --print target-libdir --target $wasm_target 2>/dev/null)" ]
}

add_wasm_target() {
  has_recent_rust && command -v rustup >/dev/null && rustup target add $wasm_target >&2 && has_wasm_rust
}

use_cached_rust() {
  [ -f "$cache/rust/complete" ] || return 1
  export RUSTUP_HOME="$cache/rust/rustup" CARGO_HOME="$cache/rust/cargo" PATH="$cache/rust/cargo/bin:$PATH"
  unset RUSTUP_TOOLCHAIN
}

# Rust's own installer, confined to the cache: it needs no root, and changes neither the PATH nor another Rust.
install_cached_rust() {
  local home=$cache/rust installer=${RUSTUP_UPDATE_ROOT:-https://static.rust-lang.org/rustup}/rustup-init.sh
  echo "Installing Rust with the target $wasm_target into $home." >&2
  mkdir -p "$home" &&
    curl --fail --silent --show-error --location --connect-timeout 20 --output "$home/rustup-init.sh" "$installer" &&
    RUSTUP_HOME="$home/rustup" CARGO_HOME="$home/cargo" RUSTUP_INIT_SKIP_PATH_CHECK=yes sh "$home/rustup-init.sh" \
      -y --no-modify-path --profile minimal --default-toolchain stable \
      --target $wasm_target --component clippy,rustfmt >&2 &&
    touch "$home/complete"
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
  command -v cc >/dev/null ||
    fail "Rust needs a C linker, cc. On macOS, run: xcode-select --install" "On Debian or Ubuntu: sudo apt-get install gcc"
  if has_wasm_rust || use_cached_rust; then return; fi
  if ! has_debian_rust; then
    if add_wasm_target || { install_cached_rust && use_cached_rust; }; then return; fi
    command -v apt-get >/dev/null ||
      fail "Rust could not be downloaded. Install it from https://rustup.rs, then run: rustup target add $wasm_target"
    echo "Rust could not be downloaded, so Debian's is used instead." >&2
    install_debian_packages "${debian_rust[@]}"
  fi
  use_debian_rust
}

# The command-line tool must have exactly the version of the crate.
need_wasm_bindgen() {
  local version home crate levels=(--config profile.release.opt-level=0)
  version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' "$root/Cargo.lock")
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $version" ] && return
  home=$cache/wasm-bindgen-$version
  if [ ! -x "$home/bin/wasm-bindgen" ]; then
    echo "Installing wasm-bindgen $version into $home. This takes a minute or two, once." >&2
    need_rust
    # It spends its time in these crates. Leaving all others unoptimised halves the time to install it.
    for crate in walrus wasmparser wasm-encoder; do levels+=(--config "profile.release.package.$crate.opt-level=1"); done
    cargo install wasm-bindgen-cli --version "$version" --root "$home" "${levels[@]}" >&2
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
