import { quoteIdentifier } from "../../../adapters/mod.ts";
import { Relation } from "../../../adapters/template/mod.ts";
import { type Method, type Value, valueError } from "../../../python/mod.ts";
import { VIEW_METHODS } from "./materialized_view.ts";

/** The views of the information schema that belong to a project, and those that belong to a region. */
const OF_PROJECT: readonly (string | null)[] = [null, "SCHEMATA", "SCHEMATA_OPTIONS"];
const OF_REGION: readonly (string | null | undefined)[] = ["OBJECT_PRIVILEGES", "TABLE_STORAGE"];

/** A relation whose database is a project, and whose schema is a dataset. */
export class BigQueryRelation extends Relation {
  override getAttr(name: string): Value | undefined {
    if (name === "project") return this.fields.database;
    return name === "dataset" ? this.fields.schema : super.getAttr(name);
  }

  override findMethod(name: string): Method<Relation> | undefined {
    return VIEW_METHODS.get(name) ?? super.findMethod(name);
  }

  protected override timeBound(column: string, operator: ">=" | "<", time: string): string {
    return super.timeBound(`cast(${column} as timestamp)`, operator, time);
  }

  /** Names that differ only in case are different tables. */
  override matches(wanted: Parameters<Relation["matches"]>[0]): boolean {
    const { fields } = this;
    return (["database", "schema", "identifier"] as const).every((part) =>
      wanted[part] === null || wanted[part] === fields[part] ||
      fields.dbtCreated && !fields.quote[part] &&
        wanted[part].toLowerCase() === fields[part]?.toLowerCase()
    );
  }

  override informationSchema(view: string | null = null): Relation {
    const { schema, extra, include } = this.fields;
    if (OF_REGION.includes(view) && !extra?.location) {
      throw valueError(
        `Cannot name ${view} without the region that it is in`,
        "Give the relation one with incorporate(location=adapter.get_dataset_location(relation)).",
      );
    }
    return super.informationSchema(view).with({
      schema,
      include,
      ...OF_REGION.includes(view) && { extra },
    });
  }

  /** Which parts name a view of the information schema depends on the view. */
  override render(): string {
    const { informationView: view, extra, include, ...fields } = this.fields;
    if (view === undefined) return super.render();
    const named = (parts: Partial<typeof include>) =>
      this.another({ ...fields, include: { ...include, ...parts } }).render();
    const none = { database: false, schema: false, identifier: false };
    return [
      named({ schema: false, identifier: false }),
      extra?.location && quoteIdentifier(`region-${extra.location}`, "`"),
      named({
        ...none,
        schema: !OF_PROJECT.includes(view) && !extra?.location,
        identifier: view !== "__TABLES__",
      }),
      view,
    ].filter(Boolean).join(".");
  }
}
