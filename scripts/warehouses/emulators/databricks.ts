import { dirname, join } from "node:path";
import type { DataRecord } from "../../../lib/python/mod.ts";
import type { Stage } from "../stage.ts";

const PINS = `pysail==0.7.2 pyspark-client==4.2.0 googleapis-common-protos==1.76.0 grpcio==1.86.1
  grpcio-status==1.86.0 numpy==2.5.5 pandas==3.1.2 protobuf==7.37.1 pyarrow==26.0.1
  python-dateutil==4.0.0 pyyaml==6.0.5 typing-extensions==4.16.0 tzdata==2026.6 zstandard==0.26.0`
  .split(/\s+/);

/** Starts Sail, an engine for Spark's SQL and Delta tables, behind the Statement Execution API. */
export async function start(stage: Stage): Promise<DataRecord> {
  const python = await stage.python("3.12", PINS);
  const port = stage.freePort();
  await stage.serve(python, [stage.shim("databricks_api.py"), String(port)], port, {
    // The shim has a module of its own, whose bytecode must stay out of the checkout.
    PYTHONPYCACHEPREFIX: join(dirname(dirname(python)), "bytecode"),
  });
  return {
    type: "databricks",
    host: `http://127.0.0.1:${port}`,
    http_path: "/sql/1.0/warehouses/emulated",
    token: "dummy-token",
    catalog: "main",
  };
}
