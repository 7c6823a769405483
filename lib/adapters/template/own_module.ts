import {
  type Data,
  methodTable,
  type Optional,
  toData,
  toValue,
  type Value,
} from "../../python/mod.ts";
import type { TemplateContext, TemplateModule } from "../contract/template_module.ts";
import { type AdapterHost, ask } from "./adapter_host.ts";
import { Column } from "./column.ts";
import { Relation } from "./relation.ts";
import type { TemplateHalf } from "./template_half.ts";

/** Returns the half that a caller's module describes. The module only ever sees plain data. */
export function halfFrom(module: TemplateModule): TemplateHalf {
  const { methods = {}, relationAttributes = {}, columnAttributes = {} } = module;
  const bodies = Object.entries(methods).map(([signature, method]) => [
    signature,
    (host: AdapterHost, ...args: Optional[]): Value =>
      toValue(method(contextOf(host), ...args.map(dataOf))),
  ]);
  return {
    methods: methodTable<AdapterHost>(Object.fromEntries(bodies)),
    Relation: class extends Relation {
      override render(): string {
        return module.renderRelation?.(this.cached, super.render()) ?? super.render();
      }
      override getAttr(name: string): Value | undefined {
        if (!Object.hasOwn(relationAttributes, name)) return super.getAttr(name);
        return toValue(relationAttributes[name](this.cached));
      }
    },
    Column: class extends Column {
      override getAttr(name: string): Value | undefined {
        if (!Object.hasOwn(columnAttributes, name)) return super.getAttr(name);
        return toValue(columnAttributes[name]({ name: this.name, dtype: this.dtype }));
      }
    },
  };
}

function dataOf(value: Optional): Data {
  return value instanceof Relation ? { ...value.cached } : toData(value ?? null);
}

function contextOf(host: AdapterHost): TemplateContext {
  return {
    parsing: host.parsing,
    query: (sql) => ask(host, "execute", { sql: host.comment(sql), begin: false, fetch: true }),
    request: (message) => ask(host, "driver", { message }),
  };
}
