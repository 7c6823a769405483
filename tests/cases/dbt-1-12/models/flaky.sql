{{ config(on_error='continue') }}
select nope
