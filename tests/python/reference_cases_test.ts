import assert from "node:assert/strict";
import collections from "../cases/python/collections.json" with { type: "json" };
import datetime from "../cases/python/datetime.json" with { type: "json" };
import formatting from "../cases/python/formatting.json" with { type: "json" };
import itertools from "../cases/python/itertools.json" with { type: "json" };
import operators from "../cases/python/operators.json" with { type: "json" };
import re from "../cases/python/re.json" with { type: "json" };
import strings from "../cases/python/strings.json" with { type: "json" };
import { differences, evaluate } from "./evaluate.ts";

const TOPICS = {
  "operators and numbers": operators,
  "format specifications and % formatting": formatting,
  "string methods and slices": strings,
  "lists, dicts, sets and JSON": collections,
  "regular expressions": re,
  "dates, times and zones": datetime,
  "the itertools functions": itertools,
};

for (const [topic, cases] of Object.entries(TOPICS)) {
  Deno.test(`${topic} give what Python gives`, () => {
    assert.deepEqual(differences(cases, evaluate), []);
  });
}
