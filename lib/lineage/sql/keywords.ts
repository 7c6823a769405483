/** The words that start a clause or join two values, and that a misspelling is compared with. */
export const CLAUSE_WORDS: readonly string[] =
  "from where group order having limit join left right inner union between when then else qualify"
    .split(" ");

/**
 * The words that are part of a query's syntax in some database. Where one of them stands near what
 * the parser cannot read, the query may well be right.
 */
export const KEYWORDS: ReadonlySet<string> = new Set(
  `absent after aggregate all and anti any apply array as asc ascending asof at autoincrement before
  bernoulli between bigint binary block both bucket by case cast century changes char character
  cluster collate column columns conditional connect connect_by_root contains corresponding cross cube
  current cycle date datetime day days decade decimal default define depth desc descending deterministic
  distinct distribute div double element else empty encoding end epoch error escape except exclude
  excluding exists false fetch fill filter final first following for format from full glob global group
  grouping groups having hour hours ignore ilike in include including indexed inner int integer
  interpolate intersect interval into is isnull join json keep key keys last lateral leading left like
  limit local localtime lock match match_condition match_recognize matched materialized max measures
  member microsecond microseconds millisecond milliseconds min minus minute minutes mod model month
  months nanosecond nanoseconds natural nested next no nocycle normalized not notnull null nulls number
  numeric object of offset omit on one only operator option or order ordinality others out outer over
  overflow overlaps partition passing paste path pattern per percent pivot placing positional
  preceding precision prewhere prior qualify quarter quarters quotes range recursive regexp rename
  repeatable replace resample respect returning right rlike rollup row rows sample scalar search second
  seconds seed select semi separator set sets settings siblings similar skip some sort sounds start step
  straight_join strict string struct symmetric system system_time table tablesample text then ties time
  timestamp timestamptz to top totals trailing true truncate unbounded unconditional union unique
  unknown unnest unpivot unsigned using value values varchar variadic varying version view week weeks
  when where window with within without wrapper xor year years zone`.split(/\s+/),
);
