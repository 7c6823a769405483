import { testConformance } from "../../conformance/suite.ts";
import { onWarehouse } from "../database.ts";

testConformance("redshift", onWarehouse());
