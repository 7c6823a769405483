select id, cast(joined_on as date) as joined_on, town
from (values (1, '2024-01-01', 'Oban'), (2, '2024-01-02', 'Wick'), (3, '2024-01-02', 'Wick'))
  as given(id, joined_on, town)
