{# The handler of the procedure that runs a Python model. It starts at the margin, being Python. #}
{% macro py_write_table(compiled_code, target_relation, temporary=False) -%}
{%- set table_type = 'temporary' if temporary else 'transient' if config.get('transient', true) else '' -%}
{{ compiled_code }}
{{ py_script_postfix(model) if '\nclass dbtObj:' not in compiled_code }}


def main(session):
    dbt = dbtObj(session.table)
    frame = model(dbt, session)
    if any(kind.__module__.split(".")[0] == "pandas" for kind in type(frame).__mro__):
        # Snowpark uploads a pandas frame through a stage in the session's schema.
        session.use_database(dbt.this.database)
        session.use_schema(dbt.this.schema)
        frame = session.create_dataframe(frame)
    frame.write.save_as_table({{ tojson(target_relation.render()) }}, mode="overwrite", table_type="{{ table_type }}")
    return "OK"
{% endmacro %}
