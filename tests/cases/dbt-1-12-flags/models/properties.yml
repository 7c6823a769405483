models:
  - name: rates
    versions:
      - v: 1
        columns:
          - name: v
            data_tests:
              - relationships:
                  arguments: { to: "{{ ref('rates', revision=1) }}", field: v }
      - v: 2
  - name: doubled
    columns:
      - name: v
        data_tests:
          - accepted_values:
              arguments: { values: ["current_setting('app.allowed')::int"], quote: false }
              config: { sql_header: "set app.allowed = 2;" }

unit_tests:
  - name: doubles
    model: doubled
    given:
      - { input: "ref('rates', revision=1)", rows: [{ v: 4 }] }
    expect: { rows: [{ v: 8 }] }
