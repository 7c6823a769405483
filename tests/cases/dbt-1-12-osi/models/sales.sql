select id, buyer_id, cast(sold_on as date) as sold_on, amount, channel
from (values
  (1, 1, '2024-01-01', 10, 'web'), (2, 1, '2024-01-02', 20, 'shop'),
  (3, 2, '2024-01-02', 30, 'web'), (4, 2, '2024-01-04', 60, 'web')
) as given(id, buyer_id, sold_on, amount, channel)
