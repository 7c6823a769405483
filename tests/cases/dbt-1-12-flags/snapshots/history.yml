snapshots:
  - name: history
    relation: ref('doubled')
    config: { strategy: check, unique_key: v, check_cols: all }
