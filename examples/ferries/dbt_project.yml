name: ferries
profile: ferries

on-run-start:
  - "{{ load_wind_readings() }}"

models:
  ferries:
    staging:
      +materialized: view
    marts:
      +materialized: table
