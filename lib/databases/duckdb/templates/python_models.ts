import { responseObject } from "../../../adapters/mod.ts";
import { type AdapterHost, ask, field, type Methods } from "../../../adapters/template/mod.ts";
import { methodTable, toStr, type Value } from "../../../python/mod.ts";
import type { ModelJob } from "../model_job.ts";

/** The method that runs a Python model beside the node's connection. */
export const PYTHON_MODEL_METHODS: Methods = methodTable<AdapterHost>({
  "submit_python_job(parsed_model, compiled_code)"(host, model: Value, code: Value) {
    const text = (name: string): string => toStr(field(model, name));
    const job: ModelJob = {
      code: toStr(code).trimStart(),
      ownLines: text("raw_code").split("\n").length,
      name: text("alias"),
      path: text("original_file_path"),
    };
    ask(host, "driver", { message: job, sql: job.code });
    return responseObject({ _message: "OK" });
  },
});
