name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  checks:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    container:
      # The ARM checks take their JVM from Debian's mirror, and the network checks make namespaces.
      image: debian:trixie
      options: --privileged
    steps:
      - run: apt-get update && apt-get install -y git openjdk-25-jdk-headless bzip2
      # For the older JDKs and the linters, which come from conda-forge.
      - uses: mamba-org/setup-micromamba@v3
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*' && .ci/run
  dll:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: sudo apt-get update && sudo apt-get install -y gcc-mingw-w64-x86-64-win32
      - run: cmake -DBUILD_DIR="$PWD/build" -DOUTPUT_DIR="$PWD/libraries" -DSTRICT=true -P cmake/build-libraries.cmake
      - uses: actions/upload-artifact@v7
        with:
          name: dll
          path: libraries/*.dll
  windows:
    needs: dll
    runs-on: windows-2025
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          name: dll
          path: java/core/src/main/resources/org/bxor/internal/kernel/jni
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
      - run: mvn -B verify
      - run: |
          Expand-Archive (Get-Item java/cli/target/bxor-*.zip) 'un packed'
          $kernels = & (Get-Item 'un packed/*/bin/bxor.cmd') kernels --json | ConvertFrom-Json
          if ($kernels.chosen -ne 'native') { throw 'the native kernel did not load' }
  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
      - run: mvn -B verify
      - run: ./bxor kernels --json | jq -e '.chosen == "native"'
