import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { run } from "../../scripts/spark_server.ts";

/** Spark's HTTP mode cannot be bound to one address, so it runs where there is only loopback. */
function isolated(...command: string[]): Promise<string> {
  const shell = ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
  return run("unshare", ["--net", "--map-root-user", ...shell, ...command], {
    env: { NO_COLOR: "1" },
  });
}

Deno.test({
  name: "the http method works against Spark's own HTTP server",
  ignore: !await isolated("true").then(() => true, () => false),
  async fn() {
    const cases = fileURLToPath(new URL("http_cases.ts", import.meta.url));
    const output = await isolated(Deno.execPath(), "test", "-A", "--no-check", cases);
    assert.match(output, /ok \| 2 passed/);
  },
});
