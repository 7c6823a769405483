import assert from "node:assert/strict";
import {
  type Event,
  EventBus,
  lineFormatter,
  type LogFormat,
  neutralize,
  nodeInfo,
} from "../../lib/events/mod.ts";

const node = { unique_id: "model.a.b", name: "b", path: "b.sql", resource_type: "model" };
const node_info = nodeInfo(node, "success", 0, 1500);
const at = { node_info, index: 1, total: 2, execution_time: 0.256 };

function lineOf(event: Event, format: LogFormat = "text"): string {
  const origin = { invocation_id: "id", pid: 1, extra: {} };
  const line = lineFormatter({ format, colors: false, width: 40, origin });
  let text = "";
  new EventBus({ sinks: [{ level: "debug", write: (entry) => text += line(entry) }] }).emit(event);
  return text;
}

Deno.test("result lines keep dbt's layout", () => {
  const test = { ...at, name: "unique_b", num_models: 2, num_failures: 3 };
  const cases: [Event, string][] = [
    [
      { name: "LogModelResult", data: { ...at, description: "model b", status: "CREATE VIEW" } },
      "1 of 2 OK created model b .............. [CREATE VIEW in 0.26s]",
    ],
    [
      { name: "LogModelResult", data: { ...at, description: "model b", status: "error" } },
      "1 of 2 ERROR creating model b .......... [ERROR in 0.26s]",
    ],
    [
      { name: "LogTestResult", data: { ...test, status: "fail" } },
      "1 of 2 FAIL 3 unique_b ................. [FAIL 3 in 0.26s]",
    ],
  ];
  for (const [event, expected] of cases) {
    assert.equal(lineOf(event).replace(/^\d\d:\d\d:\d\d {2}/, ""), `${expected}\n`);
  }
});

Deno.test("a JSON line has dbt's envelope", () => {
  const { info, data } = JSON.parse(lineOf({ name: "NodeStart", data: { node_info } }, "json"));
  assert.deepEqual(
    [info.name, info.code, info.level, info.invocation_id, info.msg],
    ["NodeStart", "Q024", "debug", "id", "Began running node model.a.b"],
  );
  assert.equal(data.node_info.node_finished_at, "1970-01-01T00:00:01.500000");
});

Deno.test("a JSON line keeps control characters as data", () => {
  const msg = "a\x1b[2J\x9b\u202eb";
  const line = lineOf({ name: "Note", data: { msg } }, "json");
  assert.match(line, /^[ -~]+\n$/);
  assert.equal(JSON.parse(line).data.msg, msg);
});

Deno.test("the debug format names the level and the thread", () => {
  const line = lineOf({ name: "Note", data: { msg: "hi" }, thread: "Thread-1" }, "debug");
  assert.match(line, /^\d\d:\d\d:\d\d\.\d{6} \[info \] \[Thread-1 {2}\]: hi\n$/);
});

Deno.test("text cannot move the cursor, retitle the window or hide itself", () => {
  const text = "a\x1b[2Jb\x1b]0;title\x07\rc\x1b[8m";
  const spelled = String.raw`a\u001b[2Jb\u001b]0;title\u0007\u000dc\u001b[8m`;
  assert.equal(neutralize(text, true), spelled);
});

Deno.test("colours that a macro prints are kept on a terminal and dropped elsewhere", () => {
  const text = "\x1b[1;31mred\x1b[0m\r\n\tnext";
  assert.equal(neutralize(text, true), "\x1b[1;31mred\x1b[0m\n\tnext");
  assert.equal(neutralize(text, false), "red\n\tnext");
});
