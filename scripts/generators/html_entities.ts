import { characterEntities } from "character-entities";
import { characterEntitiesLegacy } from "character-entities-legacy";
import { type GeneratedFiles, generatedModule } from "./generated_module.ts";

/** Returns HTML5's named characters as one text, which costs a worker nothing until it is parsed. */
export function htmlEntities(): GeneratedFiles {
  const table = Object.fromEntries([
    ...Object.entries(characterEntities).map(([name, text]) => [`${name};`, text]),
    // These may be written without their semicolon.
    ...characterEntitiesLegacy.map((name: string) => [name, characterEntities[name]]),
  ]);
  const json = JSON.stringify(table)
    .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  const code = `export const ENTITIES_JSON: string = ${JSON.stringify(json)};`;
  return { "lib/generated/html_entities.ts": generatedModule("character-entities", code) };
}
