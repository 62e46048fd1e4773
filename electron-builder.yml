# Read by `npm run dist`, which adds the bundles, the version, the notices and the policy.
appId: app.cairn.desktop
productName: Cairn
artifactName: Cairn-${version}-${os}-${arch}.${ext}
# Cairn never updates itself.
publish: null

directories:
  output: release
  buildResources: build/installers

# Relative to the built app, dist/.
files:
  - package.json
  - main/*.{cjs,wasm,png}
  - main/serial/prebuilds/${platform}-*${arch}*/*.node
  - renderer/**
  - '!**/*.musl.node'
  - '!**/*.map'
  - '!**/.*'
asar:
  smartUnpack: false
asarUnpack:
  - '**/*.node'

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  grantFileProtocolExtraPrivileges: false
  # Apple silicon refuses a binary whose signature the fuses have broken.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: osn
    name: Cairn.osn
    description: OpenStreetMap notes
    mimeType: application/x-osm-notes+xml
    role: Editor
protocols:
  - name: Cairn invite
    schemes: [cairn]

# build/installers/linux makes the deb, the rpm and the tar.gz from these settings with the system's
# own tools, because electron-builder would download its tools for them.
linux:
  target: [deb, rpm, tar.gz, AppImage]
  # `cairn` is the command of the npm package.
  executableName: cairn-desktop
  syncDesktopName: true
  icon: build/icons
  category: Science;Geography;
  synopsis: Offline-first editor for map notes
  description: Edit map notes with key=value tags, with or without a network
  maintainer: The Cairn contributors
  desktop:
    entry:
      GenericName: Map note editor
      Keywords: map;notes;survey;GPS;OpenStreetMap;OSM;
      StartupWMClass: Cairn
deb:
  packageCategory: science
  # Debian 13 and Ubuntu 24.04 have the t64 names. They come first because there the old
  # libasound2 is also offered by an OSS emulation that Electron cannot run on.
  depends:
    - libasound2t64 | libasound2
    - libatk-bridge2.0-0t64 | libatk-bridge2.0-0
    - libatk1.0-0t64 | libatk1.0-0
    - libatspi2.0-0t64 | libatspi2.0-0
    - libc6 (>= 2.28)
    - libcairo2
    - libcups2t64 | libcups2
    - libdbus-1-3
    - libdrm2
    - libexpat1
    - libgbm1
    - libgcc-s1
    - libglib2.0-0t64 | libglib2.0-0
    - libgtk-3-0t64 | libgtk-3-0
    - libnspr4
    - libnss3
    - libpango-1.0-0
    - libsecret-1-0
    - libstdc++6
    - libudev1
    - libx11-6
    - libxcb1
    - libxcomposite1
    - libxdamage1
    - libxext6
    - libxfixes3
    - libxkbcommon0
    - libxrandr2
    - openssl
    - xdg-utils
  recommends:
    - desktop-file-utils
    - libegl1
    - libgl1
rpm:
  # rpmbuild adds the linked libraries by file name, which every distribution understands.
  depends:
    - libsecret-1.so.0()(64bit)
    - openssl
    - xdg-utils
toolsets:
  # The default's AppImages need libfuse2, which Ubuntu no longer installs, and ask for --no-sandbox.
  appimage: 1.0.3

win:
  target:
    - { target: nsis, arch: x64 }
    - { target: msi, arch: x64 }
  icon: build/icons/256x256.png
  signExts: [.dll, .node]
nsis:
  # Never change it: an installer finds the version that it replaces by this.
  guid: 3f0c6f1e-8b57-4d0a-9c41-6a2e5d7b90c3
  oneClick: false
  perMachine: true
  allowToChangeInstallationDirectory: true
  deleteAppDataOnUninstall: false
  differentialPackage: false
  packElevateHelper: false
  include: build/installers/windows/invite-links.nsh
msi:
  # Never change it, for the same reason.
  upgradeCode: B7D2A94C-51E3-4F68-8A0D-2C9E47F1635B
  oneClick: true
  perMachine: true
  runAfterFinish: false

mac:
  target:
    - { target: dmg, arch: [x64, arm64] }
  icon: build/icons/1024x1024.png
  category: public.app-category.productivity
  hardenedRuntime: true
  entitlements: build/installers/macos/entitlements.plist
  entitlementsInherit: build/installers/macos/entitlements.plist
  extendInfo:
    NSLocalNetworkUsageDescription: Cairn connects to your team’s server and to GPS receivers on this network.
dmg:
  writeUpdateInfo: false
