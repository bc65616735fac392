packages:
  - packages/*
  - examples
  - tests

# An optional peer is the app's choice; the workspace installs only those it names.
autoInstallPeers: false

# Keyv's test suite is handed our own Vitest, and never loads these.
overrides:
  "@keyv/test-suite>sqlite3": "-"
  "@keyv/test-suite>vitest": "-"
  "@keyv/test-suite>@vitest/coverage-v8": "-"

allowBuilds:
  # Scripts run on Node 24, which the tools need, whatever the system has.
  node: true
  # These ship their binaries; their scripts would only look for a compiler.
  koffi: false
  lmdb: false
  msgpackr-extract: false

permissions:
  "@trpc/client":
    skills: false
  "@trpc/server":
    skills: false
  tsdown:
    skills: false
