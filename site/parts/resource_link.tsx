import type { JSX } from "preact";
import type { SiteResource } from "../../lib/site/site_data.ts";
import { colorOf, kindOf, TYPES } from "../project/resource_types.ts";
import { linkToResource } from "../project/route.ts";
import { Icon } from "./icon.tsx";

/** The icon of a resource's type, in the resource's colour. */
export function ResourceIcon({ resource }: { resource: SiteResource }): JSX.Element {
  return <Icon name={TYPES[resource.resource_type].icon} color={colorOf(resource)} />;
}

/** A resource's name, which leads to its page or to one of its columns there. */
export function ResourceLink(
  { resource, column }: { resource: SiteResource; column?: string },
): JSX.Element {
  const href = resource.hidden ? undefined : linkToResource(resource, column);
  return (
    <a class="resource-link" href={href} title={kindOf(resource)}>
      <ResourceIcon resource={resource} />
      <span>{resource.title}{column !== undefined && <b>.{column}</b>}</span>
    </a>
  );
}
