import type { Connection, Driver } from "../../../lib/adapters/mod.ts";
import { openSnowflake, type Surroundings } from "../../../lib/databases/snowflake/driver/open.ts";
import { readSnowflakeProfile } from "../../../lib/databases/snowflake/profile.ts";
import type { DataRecord } from "../../../lib/python/mod.ts";
import { type MockRequest, type MockService, mockService } from "../../support/mock_service.ts";

export const [LOGIN, QUERY] = [/login-request/, /query-request/];

/** How a mock differs from an account that accepts everything. `undefined` means the usual answer. */
export interface Behaviour {
  /** Is called once for each request id, as Snowflake runs a statement once for each. */
  statement?(sql: string, request: MockRequest): unknown;
  /** Sees every request first. */
  request?(request: MockRequest): unknown;
}

export interface MockSnowflake extends MockService {
  /** A target that reaches it. */
  output: DataRecord;
  /** The statements that took effect. */
  ran: string[];
}

export const ok = (data: object = {}) => ({ success: true, data });
export const refusal = (code: string, message = "No", data = {}) => ({
  success: false,
  code,
  message,
  data,
});

/** Returns the answer to a query. A column is a name, which makes it text, or a row type. */
export function table(columns: (string | object)[], rowset: unknown[][], more = {}) {
  const rowtype = columns.map((name) => typeof name === "string" ? { name, type: "text" } : name);
  return ok({ rowtype, rowset, total: rowset.length, queryId: "q-1", ...more });
}

export async function mockSnowflake(behaviour: Behaviour = {}): Promise<MockSnowflake> {
  const answers = new Map<string | null, unknown>();
  const ran: string[] = [];
  let logins = 0;
  const service = await mockService((request) => {
    const { url: { pathname, searchParams }, json } = request;
    const special = behaviour.request?.(request);
    if (special) return special;
    if (LOGIN.test(pathname)) {
      const sessionInfo = { warehouseName: "WH" };
      return ok({ token: `session-${++logins}`, masterToken: `master-${logins}`, sessionInfo });
    }
    if (!QUERY.test(pathname)) return ok();
    return answers.getOrInsertComputed(searchParams.get("requestId"), () => {
      ran.push(json.sqlText);
      return behaviour.statement?.(json.sqlText, request) ?? table(["status"], [["Done"]]);
    });
  });
  const output = {
    ...{ type: "snowflake", account: "my_org.eu-west-1", user: "ann", password: "Not-a-password" },
    ...{ host: "127.0.0.1", port: service.port, protocol: "http" },
    ...{ database: "DB", schema: "analytics", warehouse: "WH" },
  };
  return { ...service, output, ran };
}

/** Opens a driver that does not pause between attempts, and closes its connections with it. */
export function driverOf(
  mock: MockSnowflake,
  settings: DataRecord = {},
  surroundings: Partial<Surroundings> = {},
): Driver & AsyncDisposable {
  const driver = openSnowflake(readSnowflakeProfile({ ...mock.output, ...settings }, Deno.cwd()), {
    visit() {},
    tokenFolder: null,
    patience: { firstMs: 1, longestMs: 1, retries: 3 },
    ...surroundings,
  });
  const connections: Connection[] = [];
  return {
    ...driver,
    async connect() {
      const connection = await driver.connect();
      connections.push(connection);
      return connection;
    },
    async [Symbol.asyncDispose]() {
      await Promise.allSettled(connections.map((connection) => connection.close()));
      await driver.close();
    },
  };
}

export function query(connection: Connection, sql: string, keepRows = Infinity) {
  return connection.query(sql, { begin: false, keepRows });
}
