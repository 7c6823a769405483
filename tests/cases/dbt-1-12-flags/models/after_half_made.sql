select {{ function('half_made') }}() as n
