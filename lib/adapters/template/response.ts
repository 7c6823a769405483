import {
  Dict,
  isInt,
  type Method,
  methodTable,
  PyObject,
  toRepr,
  toStr,
  toValue,
  type Value,
} from "../../python/mod.ts";
import type { AdapterResponse } from "../contract/driver.ts";
import { field } from "./arguments.ts";

class Response extends PyObject {
  readonly typeName = "AdapterResponse";
  readonly values: Dict;

  constructor(readonly data: AdapterResponse) {
    super();
    const { _message, code = null, rows_affected = null, ...own } = data;
    this.values = Dict.of({ _message, code, rows_affected, query_id: null });
    for (const [name, value] of Object.entries(own)) this.values.set(name, toValue(value));
  }

  override getAttr(name: string): Value | undefined {
    return this.values.get(name);
  }

  override findMethod(name: string): Method<Response> | undefined {
    return METHODS.get(name);
  }

  override toStr(): string {
    return this.data._message;
  }

  override toRepr(): string {
    const parts = Array.from(this.values.entries(), ([key, item]) => `${key}=${toRepr(item)}`);
    return `AdapterResponse(${parts.join(", ")})`;
  }
}

const METHODS = methodTable<Response>({
  "to_dict(**kwargs)": (self) => new Dict(self.values.entries()),
});

/** Returns a response as templates see it. */
export function responseObject(data: AdapterResponse): PyObject {
  return new Response(data);
}

/** Returns whatever a macro stored as its response, as plain data. */
export function responseData(value: Value): AdapterResponse {
  if (value instanceof Response) return value.data;
  if (!(value instanceof PyObject)) return { _message: toStr(value) };
  const code = field(value, "code");
  const rows = field(value, "rows_affected");
  return {
    _message: toStr(field(value, "_message") ?? value),
    ...code !== null && { code: toStr(code) },
    ...isInt(rows) && { rows_affected: Number(rows) },
  };
}
