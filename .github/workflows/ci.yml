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
      - run: apt-get update && apt-get install -y git openjdk-25-jdk-headless
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: git config --global --add safe.directory '*' && .ci/run
