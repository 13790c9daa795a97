name: Publish to GitHub Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency: pages

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    # Debian, as root, so that `npm test` installs its browsers. Rust is pinned because each release adds lints.
    container:
      image: rust:1.95-bookworm
      options: --init --shm-size=2g
    env:
      # The preview of a link needs the site's address.
      DRIFTLAB_URL: https://${{ github.repository_owner }}.github.io/${{ github.event.repository.name }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v7
        with:
          node-version: 22
      - run: rustup component add clippy rustfmt
      # It builds dist/ first. Firefox refuses a home folder that belongs to another user.
      - run: HOME=/root npm test
      - run: HOME=/root npm run test:install
      - uses: actions/upload-pages-artifact@v5
        with:
          path: dist

  publish:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
