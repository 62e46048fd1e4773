# Builds every installer for a tag such as v1.2.3, and drafts a release with them.
# docs/deploy.md lists the secrets. Without them the installers are unsigned.
name: Release

on:
  push:
    tags: ['v*']
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # Nothing in the installers is compiled here, so the runner does not set their glibc floor.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      CAIRN_ELECTRON_DOWNLOAD: '1'
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./package.json").version')"

      - name: Install system packages
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y rpm xvfb xauth libgtk-3-0t64 libnss3 libasound2t64 libgbm1

      - run: npm ci

      - name: Build for Linux
        if: runner.os == 'Linux'
        run: |
          npm run dist
          if [ -e release/linux-unpacked/resources/TEST-BUILD.txt ]; then
            echo 'Electron could not be downloaded, and a test build must not be released.' >&2
            exit 1
          fi
      - name: Install, upgrade and remove the deb
        if: runner.os == 'Linux'
        run: sudo env "PATH=$PATH" CI=1 npm run test:install

      - name: Build for Windows
        if: runner.os == 'Windows'
        run: npm run dist
        env:
          CAIRN_AZURE_ENDPOINT: ${{ secrets.CAIRN_AZURE_ENDPOINT }}
          CAIRN_AZURE_ACCOUNT: ${{ secrets.CAIRN_AZURE_ACCOUNT }}
          CAIRN_AZURE_PROFILE: ${{ secrets.CAIRN_AZURE_PROFILE }}
          CAIRN_AZURE_PUBLISHER: ${{ secrets.CAIRN_AZURE_PUBLISHER }}
          AZURE_TENANT_ID: ${{ secrets.AZURE_TENANT_ID }}
          AZURE_CLIENT_ID: ${{ secrets.AZURE_CLIENT_ID }}
          AZURE_CLIENT_SECRET: ${{ secrets.AZURE_CLIENT_SECRET }}
          CAIRN_SIGN_COMMAND: ${{ secrets.CAIRN_SIGN_COMMAND }}
          WIN_CSC_LINK: ${{ secrets.WIN_CSC_LINK }}
          WIN_CSC_KEY_PASSWORD: ${{ secrets.WIN_CSC_KEY_PASSWORD }}

      - name: Build for macOS
        if: runner.os == 'macOS'
        run: npm run dist
        env:
          CSC_LINK: ${{ secrets.CSC_LINK }}
          CSC_KEY_PASSWORD: ${{ secrets.CSC_KEY_PASSWORD }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ secrets.APPLE_APP_SPECIFIC_PASSWORD }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ runner.os }}
          if-no-files-found: error
          compression-level: 0
          path: |
            release/*.deb
            release/*.rpm
            release/*.tar.gz
            release/*.AppImage
            release/*.exe
            release/*.msi
            release/*.dmg
            release/THIRD-PARTY-NOTICES.txt

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: built
      - name: Gather the installers and sum them
        run: |
          mkdir release
          for system in built/*; do cp "$system"/* release; done
          cd release
          sha256sum -- * > ../SHA256SUMS
          mv ../SHA256SUMS .
      - name: Sign the checksums
        env:
          GPG_PRIVATE_KEY: ${{ secrets.GPG_PRIVATE_KEY }}
        run: |
          if [ -n "$GPG_PRIVATE_KEY" ]; then
            gpg --batch --import <<< "$GPG_PRIVATE_KEY"
            gpg --batch --armor --detach-sign release/SHA256SUMS
          fi
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" release/* --draft --verify-tag --generate-notes
