name: p
profile: test
flags: { source_freshness_run_project_hooks: true }
on-run-start: "{{ at_start() }}"
on-run-end: "{{ at_end() }}"
query-comment: "{% if node and node.name == 'sn' %}{% do look('query comment', node) %}{% endif %}"
vars: { kinds: { a: 1 }, p: { turns: [] } }
