import assert from "node:assert/strict";
import { abbreviator } from "../../site/text/abbreviate.ts";

function labels(names: string[], most: number): string[] {
  const shorten = abbreviator(names);
  return names.map((name) => shorten(name, (label) => [...label].length <= most));
}

Deno.test("a shortened name keeps the words that tell it from the others", () => {
  const ends = ["wait_time", "wait_time_filtered", "wait_time_business_hours"];
  assert.deepEqual(labels([...ends.map((end) => `int_desk__requester_${end}`), "short"], 24), [
    "int…requester_wait_time",
    "int…wait_time_filtered",
    "int…time_business_hours",
    "short",
  ]);
  assert.deepEqual(
    labels(["a_long_start_east_and_a_long_end", "a_long_start_west_and_a_long_end"], 14),
    [
      "…east…long_end",
      "…west…long_end",
    ],
  );
});

Deno.test("a name of one word is cut in its middle", () => {
  assert.deepEqual(labels(["abcdefghij1", "abcdefghij2"], 6), ["abc…j1", "abc…j2"]);
});
