export { buildSiteData, type SiteInputs } from "./build_site_data.ts";
export { buildCatalog, type Catalog, type Catalogued, columnsOf, writeCatalog } from "./catalog.ts";
export { listAssets } from "./list_assets.ts";
export type * from "./site_data.ts";
export { isLoopback, siteHandler } from "./site_handler.ts";
export { readSiteRecord, type SiteRecord, withRun, writeSiteRecord } from "./site_record.ts";
export { writeSite } from "./write_site.ts";
