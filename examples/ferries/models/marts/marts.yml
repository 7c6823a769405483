models:
  - name: sailings
    description: Each crossing with its route, its takings and the day's wind.
    options:
      extends: stg_crossings
      strict: true
    columns:
      - name: route_name
        description: The two harbours.
      - name: takings
        description: Passengers times the fare, in euros.
      - name: wind_knots
        description: The strongest wind of that day.

  - name: route_performance
    description: How busy, how punctual and how profitable each route is.
    columns:
      - name: route_name
        data_tests: [primary_key]

  - name: daily_passengers
    description: Passengers of each day, next to the wind.

unit_tests:
  - name: only_late_crossings_count_as_late
    model: route_performance
    given:
      - input: ref('sailings')
        rows:
          - { route_name: A - B, was_late: true }
          - { route_name: A - B, was_late: false }
    expect:
      rows:
        - { route_name: A - B, crossings: 2, late_crossings: 1 }

exposures:
  - name: weekly_report
    type: dashboard
    description: The figures that the line looks at each Monday.
    owner: { name: Operations }
    depends_on:
      - ref('route_performance')
      - ref('daily_passengers')
