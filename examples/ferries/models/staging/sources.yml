sources:
  - name: harbour
    description: What the harbour office measures.
    tables:
      - name: wind
        sql_table_name: harbour.wind_v2
        description: The strongest wind of each day.
        columns:
          - name: measured_on
            data_tests: [primary_key]
