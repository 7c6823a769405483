import { type DataRecord, Dict, toStr, toValue, type Value } from "../python/mod.ts";

/** A dict that tells which of its keys are read, or "*" when it is read as a whole. */
export class WatchedDict extends Dict {
  constructor(record: DataRecord, private readonly onRead: (key: string) => void) {
    super(Object.entries(record).map(([key, data]) => [key, toValue(data)]));
  }

  override get(key: Value): Value | undefined {
    this.onRead(toStr(key));
    return super.get(key);
  }

  override getItem(key: Value): Value | undefined {
    return this.get(key);
  }

  override has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  override keys(): IterableIterator<Value> {
    this.onRead("*");
    return super.keys();
  }

  override values(): IterableIterator<Value> {
    this.onRead("*");
    return super.values();
  }

  override entries(): IterableIterator<[Value, Value]> {
    this.onRead("*");
    return super.entries();
  }
}
