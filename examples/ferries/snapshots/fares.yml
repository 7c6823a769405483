snapshots:
  - name: fare_history
    description: Every fare that a route has had.
    relation: ref('stg_routes')
    config:
      unique_key: route_id
      strategy: check
      check_cols: [fare]
