models:
  - name: fares
    latest_version: 2
    config:
      latest_version_pointer: { enabled: true }
    versions: [{ v: 1 }, { v: 2 }]
