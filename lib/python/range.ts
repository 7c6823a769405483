import { type HashKey, PyObject, type Value, valueError } from "./object.ts";
import { sliceIndexes } from "./slices.ts";

/** A Python range. */
export class Range extends PyObject {
  readonly typeName = "range";

  constructor(readonly start: number, readonly stop: number, readonly step = 1) {
    super();
    if (step === 0) throw valueError("The step of a range cannot be zero");
  }

  override length(): number {
    return Math.max(0, Math.ceil((this.stop - this.start) / this.step));
  }

  override *iterate(): Iterable<Value> {
    for (let at = 0, size = this.length(); at < size; at++) yield this.start + at * this.step;
  }

  override getAttr(name: string): Value | undefined {
    return name === "start" || name === "stop" || name === "step" ? this[name] : undefined;
  }

  override getItem(key: Value): Value | undefined {
    if (typeof key !== "number") return undefined;
    const index = key < 0 ? key + this.length() : key;
    return index >= 0 && index < this.length() ? this.start + index * this.step : undefined;
  }

  override slice(start: Value, stop: Value, step: Value): Value {
    const [from, to, by] = sliceIndexes(this.length(), start, stop, step);
    return new Range(this.start + from * this.step, this.start + to * this.step, by * this.step);
  }

  override equals(other: Value): boolean {
    return other instanceof Range && other.hashKey() === this.hashKey();
  }

  override hashKey(): HashKey {
    return `\0range${[this.length(), this.getItem(0), this.getItem(1)]}`;
  }

  override toRepr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`;
  }
}
