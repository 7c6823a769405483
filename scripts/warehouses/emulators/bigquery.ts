import type { DataRecord } from "../../../lib/python/mod.ts";
import { bigQueryProxy } from "../shims/bigquery_proxy.ts";
import type { Stage } from "../stage.ts";

const PINS = `annotated-doc==0.0.7 annotated-types==0.8.0 anyio==4.16.0 certifi==2026.10.19.post1
  cffi==2.1.1 charset-normalizer==3.5.3 click==8.5.1 cryptography==51.0.1 duckdb==1.5.5
  duckdb-extension-ducklake==1.5.5 duckdb-extension-spatial==1.5.5 fastapi==0.168.3
  fastavro==1.14.0 google-api-core==2.46.1 google-auth==2.63.7
  google-cloud-bigquery-storage==2.44.0 googleapis-common-protos==1.76.0 grpcio==1.86.1
  grpcio-status==1.86.0 h11==0.16.0 idna==3.22 local-bigquery==0.3.2 mini-racer==0.14.1
  numpy==2.5.5 opentelemetry-api==1.46.2 prompt-toolkit==3.0.53 proto-plus==1.29.0
  protobuf==7.37.1 pyarrow==26.0.1 pyasn1==0.6.5 pyasn1-modules==0.4.2 pycparser==3.12
  pydantic==2.14.4 pydantic-core==2.50.5 pydantic-settings==2.16.4 pygments==2.21.0
  python-dotenv==1.2.4 requests==2.34.2 sqlglot==30.41.0 starlette==1.11.2
  typing-extensions==4.16.0 typing-inspection==0.4.5 urllib3==2.8.1 uvicorn==0.58.0
  wcwidth==0.9.6`.split(/\s+/);

/** Starts local-bigquery, which runs GoogleSQL on DuckDB. */
export async function start(stage: Stage): Promise<DataRecord> {
  const python = await stage.python("3.13", PINS);
  const port = stage.freePort();
  const server = [stage.shim("local_bigquery_server.py"), `${port}`];
  await stage.serve(python, server, port, { DATA_DIR: stage.folder });
  const proxy = stage.use(bigQueryProxy(port));
  return {
    type: "bigquery",
    method: "oauth-secrets",
    token: "unchecked",
    project: "local",
    location: "US",
    api_endpoint: `http://127.0.0.1:${proxy.addr.port}`,
  };
}
