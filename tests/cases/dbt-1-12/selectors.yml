selectors:
  - name: risky
    definition: { method: fqn, value: flaky }
