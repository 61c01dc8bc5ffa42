name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  debian:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The format and the lint are those of Debian 12's tools.
          - {version: 12, check: .ci/run && ./dev includes}
          - {version: 13, check: ./dev test}
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:${{ matrix.version }}
      options: --privileged --init # The tests make namespaces and mounts of their own.
    steps:
      - run: apt-get update && apt-get install --yes bzip2 ca-certificates git
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: mamba-org/setup-micromamba@v2
        with: {init-shell: none}
      - run: ${{ matrix.check }}

  packages:
    strategy:
      matrix:
        version: [12, 13]
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container: debian:${{ matrix.version }}
    steps:
      - run: apt-get update && apt-get install --yes bzip2 ca-certificates git
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: ./dev package
      - name: Name the .deb after the release whose libraries it needs
        run: |
          mkdir dist
          for package in softcard_*.deb; do mv "$package" "dist/${package%.deb}_debian${{ matrix.version }}.deb"; done
      # An archive runs on the glibc that it was built with, and on later ones.
      - if: matrix.version == 12
        uses: mamba-org/setup-micromamba@v2
        with: {init-shell: none}
      - if: matrix.version == 12
        run: ./dev macos && mv softcard-*.tar.gz softcard-*.whl dist
      - uses: actions/upload-artifact@v4
        with:
          name: debian${{ matrix.version }}
          path: dist
          if-no-files-found: error

  macos-tests:
    runs-on: macos-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: tests/macos/run.sh

  macos-formula:
    runs-on: macos-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with: {fetch-depth: 0}
      - name: Install the formula, as the manual says
        run: |
          git checkout -B main
          brew tap-new --no-git local/softcard
          cp packaging/macos/softcard.rb "$(brew --repository local/softcard)/Formula"
          HOMEBREW_SOFTCARD_GIT="file://$PWD" brew install --HEAD local/softcard/softcard
      - run: brew test --HEAD local/softcard/softcard
      # A runner has no USB device, so the reader may well not appear.
      - name: Try the reader
        continue-on-error: true
        timeout-minutes: 5
        run: |
          script=$(brew --prefix local/softcard/softcard)/share/softcard/install-reader.sh
          "$script" --list
          sudo "$script" --no-device
          softcard run --card gsm-sim -- softcard send --reader softcard A0A40000023F00
      - continue-on-error: true
        timeout-minutes: 5
        run: softcard doctor --report

  macos-archive:
    needs: packages
    runs-on: macos-latest
    timeout-minutes: 10
    steps:
      - uses: actions/download-artifact@v5
        with: {name: debian12}
      - name: Make a SIM and an eSIM with the archive that was built on Debian
        run: |
          tar xf softcard-*-macos.tar.gz
          PATH=$(echo "$PWD"/softcard-*-macos/bin):$PATH
          softcard new gsm-sim sim.card
          softcard send sim.card A0A40000023F00 | grep '^9F '
          softcard new euicc esim.card
          softcard download esim.card usim --enable
          softcard show esim.card --json | grep '"enabled": true'

  release:
    if: github.ref_type == 'tag'
    needs: [debian, packages, macos-archive]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v5
        with: {path: dist, merge-multiple: true}
      - name: Attach the .deb files, the archives and the wheel
        run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --notes ''
          gh release upload "$GITHUB_REF_NAME" dist/* --clobber
