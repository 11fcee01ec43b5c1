# Tests and bundles on Linux, Windows and macOS. This workflow has not been run yet.
name: Test and bundle

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test-and-bundle:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    env:
      PYTHON: python
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # The last is the one on PATH; the other is for the install with no pins.
          python-version: |
            3.13
            3.11
      - name: Run every check
        if: runner.os == 'Linux'
        run: bash .ci/run
      - name: Run the tests
        if: runner.os != 'Linux'
        run: bash packaging/test.sh
      - name: Build the application and run its self-test
        if: ${{ !cancelled() }}
        run: bash packaging/build_app.sh
      - name: Pack it, since an artifact would lose its links and permissions
        if: ${{ !cancelled() }}
        run: tar -czf "buyofu-studio-${{ matrix.system }}.tar.gz" -C dist .
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: buyofu-studio-${{ matrix.system }}
          path: buyofu-studio-*.tar.gz
