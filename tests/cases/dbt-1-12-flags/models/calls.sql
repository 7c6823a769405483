select {{ function('grow') }}(2) as by_default, {{ function('grow') }}(2, 5) as given,
  {{ function('grow') }}('ab'::text) as of_text, {{ function('grow') }}(true) as of_flag
