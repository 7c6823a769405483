import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Link } from "../../lib/databases/spark/link.ts";
import { readSparkProfile } from "../../lib/databases/spark/profile.ts";

/** Thrift for a result that holds only a status of success. */
const SUCCESS = Buffer.from("0c0000" + "0c0001" + "080001" + "00000000" + "000000", "hex");

Deno.test("over HTTP a refreshed cookie replaces the old one", async () => {
  const answers = [
    ["auth=1; Path=/; HttpOnly", "route=a=b; Max-Age=60"],
    ["auth=2; Path=/"],
    [],
    ["route=; Max-Age=0"],
    ["auth=; Expires=Thu, 01 Jan 1970 00:00:00 GMT"],
    [],
  ];
  const sent: (string | null)[] = [];
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => {
      const call = Buffer.from(await request.bytes());
      // The reply repeats the call's name and number.
      const head = call.subarray(0, 12 + call.readInt32BE(4));
      head[3] = 2;
      const headers = answers[sent.length].map((line) => ["set-cookie", line]);
      sent.push(request.headers.get("cookie"));
      return new Response(Buffer.concat([head, SUCCESS]), { headers });
    },
  );
  const { port } = server.addr;
  const link = new Link(
    readSparkProfile({ method: "http", host: "http://127.0.0.1", port, schema: "a" }),
  );
  await link.open();
  const sessionHandle = { sessionId: { guid: Buffer.of(1), secret: Buffer.of(1) } };
  for (const _ of answers) await link.call((service) => service.closeSession({ sessionHandle }));
  link.close();
  const both = "auth=2; route=a=b";
  assert.deepEqual(sent, [null, "auth=1; route=a=b", both, both, "auth=2", null]);
});
