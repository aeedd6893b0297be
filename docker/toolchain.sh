#!/bin/sh
# Makes `cargo build` in this folder give a small, static binary for one of Docker's architectures.
set -eu

case "${1-}" in
amd64) target=x86_64-unknown-linux-gnu triplet=x86_64-linux-gnu debian=amd64 ;;
arm64) target=aarch64-unknown-linux-gnu triplet=aarch64-linux-gnu debian=arm64 ;;
arm) target=armv7-unknown-linux-gnueabihf triplet=arm-linux-gnueabihf debian=armhf ;;
*)
    echo "lumabus is built for amd64, arm64 and arm/v7, not for '${1-}'" >&2
    exit 1
    ;;
esac

if ! command -v "$triplet-gcc" >/dev/null; then
    apt-get update
    apt-get install --yes --no-install-recommends "gcc-$(echo "$triplet" | tr _ -)" "libc6-dev-$debian-cross"
fi
rustup target add "$target"

# Swagger UI comes in four builds, and its page loads one. Empty files take the place of 2.3 MB.
mkdir -p .cargo unused
touch unused/swagger-ui.js unused/swagger-ui-es-bundle.js unused/swagger-ui-es-bundle-core.js

cat >.cargo/config.toml <<TOML
[build]
target = "$target"

[target.$target]
linker = "$triplet-gcc"
rustflags = ["-C", "target-feature=+crt-static"]

[env]
SWAGGER_UI_OVERWRITE_FOLDER = "$PWD/unused"
TOML
