name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  publish:
    needs: check
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write # both registries trust this workflow, so there is no token to keep
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Compare the tag with the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./core/deno.json").version')"
      - run: npx -y deno@2 task build:npm
      # Both steps skip a version that is already there, so a failed run can be run again.
      # npm goes first, as the likelier to refuse.
      - name: Publish to npm
        run: npx -y deno@2 run -A scripts/publish_npm.ts "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Publish to JSR
        run: npx -y deno@2 publish
