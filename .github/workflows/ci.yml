name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  list:
    runs-on: ubuntu-latest
    outputs:
      tasks: ${{ steps.list.outputs.tasks }}
    steps:
      - uses: actions/checkout@v4
      - id: list
        run: |
          tasks=$(bash .ci/run --list)
          echo "tasks=$tasks" >> "$GITHUB_OUTPUT"

  run:
    name: ${{ matrix.task }}
    needs: list
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        task: ${{ fromJSON(needs.list.outputs.tasks) }}
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the releases are tested from their commits, and npm installs with git
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: bash .ci/run "$TASK"
        env:
          TASK: ${{ matrix.task }}
