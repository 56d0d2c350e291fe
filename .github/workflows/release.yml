name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - {runner: ubuntu-24.04, platform: linux-64}
          - {runner: windows-2022, platform: win-64}
          - {runner: macos-14, platform: osx-arm64}
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: prefix-dev/setup-pixi@v0.9.0
        with:
          run-install: false
      - name: Make this system the workspace's
        if: matrix.platform != 'linux-64'
        shell: bash
        run: sed -i.bak 's/^platforms = .*/platforms = ["${{ matrix.platform }}"]/' pixi.toml
      - name: Take the newest QGIS that conda-forge has for macOS
        if: runner.os == 'macOS'
        run: sed -i.bak 's/^qgis = .*/qgis = ">=3.38,<4"/' pixi.toml
      - uses: ilammy/msvc-dev-cmd@v1
        if: runner.os == 'Windows'
      - name: Build, and film the example
        run: pixi run example
      - name: Test
        if: runner.os == 'Linux'
        run: pixi run test
      - run: pixi run zip
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: build/packages/*.zip
          if-no-files-found: error

  draft:
    if: startsWith(github.ref, 'refs/tags/')
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" ./*.zip --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
