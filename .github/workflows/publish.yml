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
      - name: Publish to JSR
        run: npx -y deno@2 publish
      - name: Publish to npm
        run: |
          case "$GITHUB_REF_NAME" in *-*) tag=next ;; *) tag=latest ;; esac
          for folder in core request query swr control rpc openapi; do
            repository="git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
            (cd "dist/npm/$folder" && npm pkg set repository.url="$repository" && npm publish --access public --tag "$tag")
          done
