#!/bin/sh
# Builds the addon in one of Node's Linux images, and tries the packages there.
set -eu

if command -v apk >/dev/null; then
  apk add --no-cache build-base curl
  # Rust links musl statically by default, which rules out a shared library.
  export RUSTFLAGS='-C target-feature=-crt-static'
fi

curl --proto '=https' --fail --silent --show-error https://sh.rustup.rs | sh -s -- -y --profile minimal
export PATH="$HOME/.cargo/bin:$PATH"

node scripts/build.js --release
node scripts/check-install.js tarballs
