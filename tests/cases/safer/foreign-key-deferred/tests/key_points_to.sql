-- {{ ref('plants') }}
select count(*) from pg_constraint
where conrelid = 'other.plants'::regclass and confrelid::regclass::text = '{{ var("parent", "other") }}.beds'
having count(*) <> 1
