{{ config(sql_header="set app.answer = 'yes';") }}
select 1 where current_setting('app.answer') <> 'yes'
