export { buildCatalog, type Catalog, type Catalogued, writeCatalog } from "./catalog.ts";
