CREATE SCHEMA analytics;
CREATE TABLE analytics.by_check (
    id integer,
    kind text,
    changed timestamp without time zone,
    planted timestamp without time zone,
    dbt_scd_id text,
    dbt_updated_at timestamp without time zone,
    dbt_valid_from timestamp without time zone,
    dbt_valid_to timestamp without time zone
);
CREATE TABLE analytics.by_time (
    id integer,
    kind text,
    changed timestamp without time zone,
    planted timestamp without time zone,
    dbt_scd_id text,
    dbt_updated_at timestamp without time zone,
    dbt_valid_from timestamp without time zone,
    dbt_valid_to timestamp without time zone,
    dbt_is_deleted text
);
CREATE TABLE analytics.daily (
    id integer,
    kind text,
    changed timestamp without time zone,
    planted timestamp without time zone
);
CREATE TABLE analytics.latest (
    id integer,
    kind text,
    changed timestamp without time zone,
    planted timestamp without time zone
);
CREATE TABLE analytics.plants (
    id integer,
    kind text,
    changed timestamp without time zone,
    planted timestamp without time zone
);
CREATE TABLE analytics.rarely (
    n integer
);
INSERT INTO analytics.by_check VALUES (3, 'ivy', '2024-02-01 00:00:00', '2024-01-03 00:00:00', '8a3e851805d0cbd741635d18a126253a', '2026-12-21 13:48:57.134611', '2026-12-21 13:48:57.134611', NULL);
INSERT INTO analytics.by_check VALUES (1, 'fern 1', '2024-02-01 00:00:00', '2024-01-01 00:00:00', 'bf8777c5211a7b1d8a0d1a7b9000e7d6', '2026-12-21 13:48:57.134611', '2026-12-21 13:48:57.134611', '2026-12-21 13:49:14.73483');
INSERT INTO analytics.by_check VALUES (2, 'moss', '2024-02-01 00:00:00', '2024-01-02 00:00:00', '91d5b9cc7751b065743695cd45a1d0ea', '2026-12-21 13:48:57.134611', '2026-12-21 13:48:57.134611', '2026-12-21 13:49:14.73483');
INSERT INTO analytics.by_check VALUES (1, 'fern 2', '2024-02-02 00:00:00', '2024-01-01 00:00:00', 'd192576fc02b3636228d6e6fcfedb976', '2026-12-21 13:49:14.73483', '2026-12-21 13:49:14.73483', NULL);
INSERT INTO analytics.by_time VALUES (3, 'ivy', '2024-02-01 00:00:00', '2024-01-03 00:00:00', '1913da23d3ad71835692dc8bdbc52c55', '2024-02-01 00:00:00', '2024-02-01 00:00:00', NULL, 'False');
INSERT INTO analytics.by_time VALUES (1, 'fern 1', '2024-02-01 00:00:00', '2024-01-01 00:00:00', '2e82cee106c704e5a20fc8fbc5618f48', '2024-02-01 00:00:00', '2024-02-01 00:00:00', '2024-02-02 00:00:00', 'False');
INSERT INTO analytics.by_time VALUES (2, 'moss', '2024-02-01 00:00:00', '2024-01-02 00:00:00', '30acef375f593e281672ea14aa7ec237', '2024-02-01 00:00:00', '2024-02-01 00:00:00', '2026-12-21 13:49:15.466764', 'False');
INSERT INTO analytics.by_time VALUES (1, 'fern 2', '2024-02-02 00:00:00', '2024-01-01 00:00:00', 'b0c643af8f33ea4449ed885f694f1047', '2024-02-02 00:00:00', '2024-02-02 00:00:00', NULL, 'False');
INSERT INTO analytics.by_time VALUES (2, 'moss', '2024-02-01 00:00:00', '2024-01-02 00:00:00', 'a6ba68af7e457a7239a16ed7cb1c057c', '2026-12-21 13:49:15.466764', '2026-12-21 13:49:15.466764', NULL, 'True');
INSERT INTO analytics.daily VALUES (2, 'moss', '2024-02-01 00:00:00', '2024-01-02 00:00:00');
INSERT INTO analytics.daily VALUES (1, 'fern 2', '2024-02-02 00:00:00', '2024-01-01 00:00:00');
INSERT INTO analytics.daily VALUES (3, 'ivy', '2024-02-01 00:00:00', '2024-01-03 00:00:00');
INSERT INTO analytics.latest VALUES (2, 'moss', '2024-02-01 00:00:00', '2024-01-02 00:00:00');
INSERT INTO analytics.latest VALUES (3, 'ivy', '2024-02-01 00:00:00', '2024-01-03 00:00:00');
INSERT INTO analytics.latest VALUES (1, 'fern 2', '2024-02-02 00:00:00', '2024-01-01 00:00:00');
INSERT INTO analytics.plants VALUES (1, 'fern 2', '2024-02-02 00:00:00', '2024-01-01 00:00:00');
INSERT INTO analytics.plants VALUES (3, 'ivy', '2024-02-01 00:00:00', '2024-01-03 00:00:00');
INSERT INTO analytics.rarely VALUES (4);
