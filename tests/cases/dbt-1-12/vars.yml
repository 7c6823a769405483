vars:
  kind: table
  greeting: hello
