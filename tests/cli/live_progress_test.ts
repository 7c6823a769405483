import assert from "node:assert/strict";
import { LiveProgress } from "../../lib/cli/output/live_progress.ts";
import { EventBus, nodeInfo, textStyle } from "../../lib/events/mod.ts";
import { capturedOutput, screenOf } from "../support/mod.ts";

function terminal(columns = 60) {
  const output = capturedOutput({ columns, rows: 24 });
  const events = new EventBus({ sinks: [new LiveProgress(output, textStyle(false))] });
  const about = (name: string) => {
    const node = { unique_id: `model.p.${name}`, name, path: "", resource_type: "model" };
    return { node_info: nodeInfo(node, ""), description: name, index: 1, total: 3 };
  };
  return {
    events,
    start: (name: string) => events.emit({ name: "LogStartLine", data: about(name) }),
    finish: (name: string, status: string, execution_time: number) =>
      events.emit({ name: "LogModelResult", data: { ...about(name), status, execution_time } }),
    screen: () => screenOf(output.text),
    async frame(): Promise<void> {
      const before = output.text;
      while (output.text === before) await new Promise((resolve) => setTimeout(resolve, 10));
    },
  };
}

Deno.test("the bar counts finished nodes below the ones that are running", async () => {
  const { events, start, finish, frame, screen } = terminal(40);
  start("a");
  start("b".repeat(80));
  finish("a", "error", 1);
  await frame();
  const [done, running, bar] = screen();
  events.close();
  assert.equal(done, "✗ model a  error 1.00s");
  assert.match(running, /^. model b+… \d+\.\ds$/);
  assert.match(bar, /^█+░+ 1\/3, 1 running, 1 failed$/);
  assert.ok(running.length < 40 && bar.length < 40);
});

Deno.test("the bar gives way to the slowest nodes and the summary", async () => {
  const { events, start, finish, frame, screen } = terminal();
  start("a");
  start("b");
  await frame();
  finish("a", "OK", 0.5);
  finish("b", "OK", 2);
  const data = { num_errors: 0, num_warnings: 0, num_partial_success: 0 };
  events.emit({ name: "EndOfRunSummary", data: { ...data, keyboard_interrupt: false } });
  assert.deepEqual(screen(), [
    "✓ model a  OK 0.50s",
    "✓ model b  OK 2.00s",
    "Slowest",
    "    2.00s  model b",
    "    0.50s  model a",
    "",
    "Completed successfully",
  ]);
});
