name: Check

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: check-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

env:
  PYTHON: python

jobs:
  python:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11", stages: lint tests lowest }
          - { os: ubuntu-latest, python: "3.13", stages: tests }
          - { os: macos-latest, python: "3.12", stages: tests }
          - { os: windows-latest, python: "3.12", stages: tests }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      # Fixtures keep their line endings on Windows.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: scripts/constraints.txt
      - run: scripts/check ${{ matrix.stages }}

  editors:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /home/runner/.local/bin/micromamba
          init-shell: none
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends emacs-nox tmux
      - run: scripts/check editors
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: screens-at-failure
          path: vscode-extension/dist/failures
