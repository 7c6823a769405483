import {
  type Data,
  type DataRecord,
  entriesOf,
  isTruthy,
  type Method,
  methodTable,
  type Optional,
  PyObject,
  toRepr,
  toValue,
  type Value,
} from "../../python/mod.ts";
import { withoutNones } from "./without_nones.ts";

/** Turns a field's data into what templates see. */
export type Convert = (data: Data) => Value;

/** How plain data appears as an instance of one of dbt's classes. */
export interface Shape {
  className: string;
  /** The fields that are objects or enums. All others are plain values. */
  parts?: Readonly<Record<string, Convert>>;
  /** Attributes that are worked out, for names that are no field. */
  properties?: Readonly<Record<string, (fields: DataRecord) => Value | undefined>>;
  /** Gives what `to_dict()` converts, where that is not the fields. */
  serialized?(fields: DataRecord): Data;
}

/** A record that templates read by attribute. Unlike a dict it has no `get`, but `to_dict()`. */
export class DataObject extends PyObject {
  readonly typeName: string;
  readonly #values = new Map<string, Value | undefined>();

  /** A field is read only when a template asks for it, which the parser's cache relies on. */
  constructor(readonly shape: Shape, readonly fields: DataRecord) {
    super();
    this.typeName = shape.className;
  }

  override getAttr(name: string): Value | undefined {
    return this.#values.getOrInsertComputed(name, () => this.#find(name));
  }

  override findMethod(name: string): Method<never> | undefined {
    return METHODS.get(name);
  }

  /** Lists the attributes that are fields. */
  names(): string[] {
    return Object.keys(this.fields).filter((key) => key[0] !== "_");
  }

  override equals(other: Value): boolean {
    return other instanceof DataObject && other.toRepr() === this.toRepr();
  }

  override toRepr(): string {
    const fields = this.names().map((name) => `${name}=${toRepr(this.getAttr(name) ?? null)}`);
    return `${this.typeName}(${fields.join(", ")})`;
  }

  #find(name: string): Value | undefined {
    if (name[0] === "_") return undefined;
    const { fields, shape: { parts = {}, properties = {} } } = this;
    const data = name in Object.prototype ? undefined : fields[name];
    if (data === undefined) {
      return Object.hasOwn(properties, name) ? properties[name](fields) : undefined;
    }
    return data !== null && Object.hasOwn(parts, name) ? parts[name](data) : toValue(data);
  }
}

const METHODS = methodTable<DataObject>({
  "to_dict(omit_none?, context?)": ({ shape, fields }, omitNone: Optional) => {
    const data = shape.serialized?.(fields) ?? fields;
    return isTruthy(omitNone) ? withoutNones(data) : toValue(data);
  },
});

/** Returns a mapping's entries as a record, also where a key that is a number has it tagged. */
export function recordOf(data: Data): DataRecord | undefined {
  const entries = entriesOf(data);
  return entries && Object.fromEntries(entries);
}

/** Returns a conversion to objects of one class. A list gives a list of them. */
export function instances(className: string, shape: Omit<Shape, "className"> = {}): Convert {
  return function convert(data: Data): Value {
    if (Array.isArray(data)) return data.map(convert);
    const fields = recordOf(data);
    return fields ? new DataObject({ className, ...shape }, fields) : toValue(data);
  };
}
