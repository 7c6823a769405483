/** Applies `--resource-type` and `--exclude-resource-type` to the types that a command handles. */
export function resourceTypesFor<Type extends string>(
  flags: { resource_types?: readonly string[]; exclude_resource_types?: readonly string[] },
  all: readonly Type[],
  defaults: readonly Type[] = all,
): Type[] {
  const asked = new Set(flags.resource_types?.length ? flags.resource_types : ["default"]);
  return all
    .filter((type) =>
      asked.has(type) || asked.has("all") || (asked.has("default") && defaults.includes(type))
    )
    .filter((type) => !flags.exclude_resource_types?.includes(type));
}
