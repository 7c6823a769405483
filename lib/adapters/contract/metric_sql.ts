/** The SQL of metric queries that differs between databases. `{name}` stands for an operand. */
export interface MetricSql {
  /** The type in which a ratio is divided. */
  double: string;
  /** The start of the period that holds a time. */
  truncate: string;
  /** `{grain}` is never "quarter". */
  subtract: string;
  /** `{part}` is year, quarter, month, day or doy. */
  extract: string;
  /** Monday is 1. */
  weekday: string;
  /** Each kind of percentile is `null` where the database has none. */
  percentile: string | null;
  /** A percentile that is one of the values. */
  discretePercentile: string | null;
  /** An estimate of a percentile. */
  approximatePercentile: string | null;
  /** An estimate that is one of the values. */
  approximateDiscretePercentile: string | null;
  /** The database's own names for grains and parts. Weeks must start on Monday. */
  units?: Record<string, string>;
}

/** The forms that Postgres and many other databases share. */
export const STANDARD_METRIC_SQL: MetricSql = {
  double: "double precision",
  truncate: "date_trunc('{grain}', {time})",
  subtract: "{time} - interval '{count} {grain}'",
  extract: "extract({part} from {time})",
  weekday: "extract(isodow from {time})",
  percentile: "percentile_cont({fraction}) within group (order by {value})",
  discretePercentile: "percentile_disc({fraction}) within group (order by {value})",
  approximatePercentile: null,
  approximateDiscretePercentile: null,
};
