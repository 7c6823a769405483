functions:
  - name: grow
    arguments:
      - { name: n, data_type: integer }
      - { name: factor, data_type: integer, default_value: 10 }
    returns: { data_type: integer }
    overloads:
      - defined_in: grow_text
        arguments: [{ name: word, data_type: text }]
        returns: { data_type: text }
      - defined_in: grow_flag
        arguments: [{ name: flag, data_type: boolean }]
  - name: half_made
    returns: { data_type: integer }
    overloads:
      - defined_in: half_made_text
        arguments: [{ name: word, data_type: text }]
