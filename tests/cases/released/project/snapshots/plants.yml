snapshots:
  - name: by_time
    relation: ref('plants')
    config: {unique_key: id, strategy: timestamp, updated_at: changed, hard_deletes: new_record}
  - name: by_check
    relation: ref('plants')
    config: {unique_key: [id], strategy: check, check_cols: [kind], hard_deletes: invalidate}
