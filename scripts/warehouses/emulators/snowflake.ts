import type { DataRecord } from "../../../lib/python/mod.ts";
import type { Stage } from "../stage.ts";

/** fakesnow, which runs Snowflake's SQL on DuckDB, and all that it imports. */
const PINS = `
  asn1crypto==1.5.1 boto3==1.45.5 botocore==1.45.5 certifi==2026.10.19.post1
  cffi==2.1.1 charset-normalizer==3.5.3 cryptography==51.0.1 duckdb==2.0.1
  fakesnow==0.12.1 filelock==4.7.0 idna==3.22 jmespath==1.1.0 packaging==26.4
  platformdirs==4.16.0 protobuf==6.33.6 pyarrow==26.0.1 pycparser==3.12 pyjwt==2.15.1
  pyopenssl==26.5.1 python-dateutil==4.0.0 pytz==2026.6 requests==2.34.2 s3transfer==0.19.4
  snowflake-connector-python==4.8.1 sortedcontainers==2.4.0 sqlglot==30.22.0
  tomlkit==0.15.3 typing-extensions==4.16.0 tzdata==2026.6 urllib3==2.8.1
`.trim().split(/\s+/);

/** Starts fakesnow behind our shim. */
export async function start(stage: Stage): Promise<DataRecord> {
  const python = await stage.python("3.12", PINS);
  const port = stage.freePort();
  await stage.serve(python, [stage.shim("snowflake_server.py"), String(port)], port, {
    SNOWFLAKE_DISABLE_PLATFORM_DETECTION: "true",
    SNOWFLAKE_DISABLE_MINICORE: "true",
  });
  const login = { account: "emulated", user: "tester", password: "Not-a-password-1" };
  return { ...login, host: "127.0.0.1", port, protocol: "http", database: "DB", warehouse: "WH" };
}
