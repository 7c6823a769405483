select '{{ otel_trace_id() }}'
