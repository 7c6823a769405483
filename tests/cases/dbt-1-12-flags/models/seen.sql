{% set columns = adapter.get_columns_in_relation(ref('doubled')) %}
select '{{ columns[0].dtype if columns }}' as type
