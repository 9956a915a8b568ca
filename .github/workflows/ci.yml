name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the releases are tested from their commits, and npm installs with git
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run
