// Compares two relations inside the database. It only ever sends `select`.
export { compareRelations, type DiffOptions } from "./compare_relations.ts";
export { keyChoices } from "./key_choices.ts";
export type { DescribedRelation, Example, RelationDiff } from "./relation_diff.ts";
