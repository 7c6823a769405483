select cast('2024-01-01' as date) + cast(n as integer) as day from generate_series(0, 3) as numbers(n)
