# A tag such as v1.2.3 builds the addon on each platform, and publishes all the packages.
# Started by hand, it does everything but publish.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        # Each builds on its own kind of machine, and so can try what it has built.
        # The image decides the oldest C library that the addon loads with. Windows gets its own linked in.
        include:
          - { platform: linux-x64-gnu, runner: ubuntu-24.04, image: 'node:20-bullseye' }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm, image: 'node:20-bullseye' }
          - { platform: linux-x64-musl, runner: ubuntu-24.04, image: 'node:20-alpine' }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm, image: 'node:20-alpine' }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64, runner: windows-2025, rustflags: -C target-feature=+crt-static }
          - { platform: win32-arm64, runner: windows-11-arm, rustflags: -C target-feature=+crt-static }
    steps:
      - uses: actions/checkout@v4

      - name: Build and try, in a container
        if: matrix.image
        run: docker run --rm --volume "$PWD:/rsbundle" --workdir /rsbundle ${{ matrix.image }} sh .github/build-in-container.sh

      - uses: actions/setup-node@v4
        if: ${{ !matrix.image }}
        with:
          node-version: 20
      - uses: dtolnay/rust-toolchain@stable
        if: ${{ !matrix.image }}
      - name: Build and try
        if: ${{ !matrix.image }}
        shell: bash
        env:
          RUSTFLAGS: ${{ matrix.rustflags }}
        run: |
          node scripts/build.js --release
          node scripts/check-install.js tarballs

      # Packing has put the addon there, provided that the machine is of the kind that the matrix says.
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: npm/${{ matrix.platform }}/rsbundle.node
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      # Each artifact goes into the folder of its name.
      - uses: actions/download-artifact@v4
        with:
          path: npm
      - name: Pack
        if: github.event_name != 'push'
        run: node scripts/publish.js --dry-run
      - name: Publish
        if: github.event_name == 'push'
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          test "$GITHUB_REF_NAME" = "v$(node -p "require('./package.json').version")"
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" '${NPM_TOKEN}'
          node scripts/publish.js
