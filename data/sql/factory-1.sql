-- Format 1 of the factory database, for PostgreSQL 12 or later. The first "lcdqa sync" runs this, unless an
-- administrator has. Stations only add rows, except in `lots`. docs/station/factory-database.md describes the views.

CREATE SCHEMA lcdqa;

CREATE TABLE lcdqa.format (version integer NOT NULL);
INSERT INTO lcdqa.format (version) VALUES (1);

-- Each station's audit trail. `database_id` names the station's file, and `seq` is the order within it.
CREATE TABLE lcdqa.audit (
    database_id uuid, hash text, seq bigint NOT NULL, at timestamptz NOT NULL, offset_minutes integer NOT NULL,
    who text NOT NULL, action text NOT NULL, subject text NOT NULL, detail text NOT NULL,
    PRIMARY KEY (database_id, hash));

-- The module and criteria files that results were judged by.
CREATE TABLE lcdqa.sources (digest text PRIMARY KEY, text text NOT NULL);

CREATE TABLE lcdqa.results (
    id text PRIMARY KEY, database_id uuid NOT NULL, seq bigint NOT NULL,
    module text NOT NULL, serial text NOT NULL, lot text NOT NULL, submission integer NOT NULL,
    verdict text NOT NULL, reason text NOT NULL, simulated boolean NOT NULL, purpose text NOT NULL, plan text NOT NULL,
    station text NOT NULL, fixture text NOT NULL, operator text NOT NULL,
    started timestamptz NOT NULL, offset_minutes integer NOT NULL,
    software_version text NOT NULL, calibration text NOT NULL, reference text NOT NULL,
    cycle_ns bigint NOT NULL, floor_ns bigint NOT NULL, frames integer NOT NULL,
    fault_kind text, fault_cause text, fault_remedy text, module_source text, criteria_source text);
CREATE INDEX ON lcdqa.results (serial);
CREATE INDEX ON lcdqa.results (lot);
CREATE INDEX ON lcdqa.results (started);

CREATE TABLE lcdqa.measurements (
    result_id text REFERENCES lcdqa.results, position integer, name text NOT NULL, value float8, unit text NOT NULL,
    min float8, max float8, uncertainty float8, outcome text NOT NULL, note text NOT NULL,
    PRIMARY KEY (result_id, position));

CREATE TABLE lcdqa.defects (
    result_id text REFERENCES lcdqa.results, position integer, kind text NOT NULL, item integer NOT NULL,
    class text NOT NULL, outcome text NOT NULL, cause text NOT NULL, detail text NOT NULL, rule text NOT NULL,
    elements text NOT NULL, polarity text, x_mm float8, y_mm float8, diameter_mm float8,
    diameter_uncertainty_mm float8, length_mm float8, length_uncertainty_mm float8, width_mm float8,
    width_uncertainty_mm float8,
    PRIMARY KEY (result_id, position));

CREATE TABLE lcdqa.steps (
    result_id text REFERENCES lcdqa.results, position integer, name text NOT NULL, outcome text NOT NULL,
    time_ns bigint NOT NULL, note text NOT NULL,
    PRIMARY KEY (result_id, position));

-- The id of a review or a checklist is the hash of its audit entry.
CREATE TABLE lcdqa.reviews (
    id text PRIMARY KEY, seq bigint NOT NULL, result_id text NOT NULL REFERENCES lcdqa.results, verdict text NOT NULL,
    overrule boolean NOT NULL, who text NOT NULL, reason text NOT NULL, at timestamptz NOT NULL);
CREATE INDEX ON lcdqa.reviews (result_id);

CREATE TABLE lcdqa.checklists (
    id text PRIMARY KEY, database_id uuid NOT NULL, seq bigint NOT NULL, module text NOT NULL,
    simulated boolean NOT NULL, lot text NOT NULL, submission integer NOT NULL, serial text NOT NULL,
    who text NOT NULL, reason text NOT NULL, at timestamptz NOT NULL);

CREATE TABLE lcdqa.findings (
    checklist_id text REFERENCES lcdqa.checklists, position integer, check_id text NOT NULL, item integer NOT NULL,
    class text NOT NULL, outcome text NOT NULL, text text NOT NULL, detail text NOT NULL, note text NOT NULL,
    PRIMARY KEY (checklist_id, position));

-- A lot as one station sees it. It is up to date when `summarised` equals `changed`; `size` is null without a plan.
CREATE TABLE lcdqa.lots (
    database_id uuid, name text, changed text NOT NULL, summarised text, module text, simulated boolean,
    started timestamptz, submission integer, size integer, sample_size integer, status text, why text,
    PRIMARY KEY (database_id, name));

-- Every test at every station, with its latest review.
CREATE VIEW lcdqa.serial_history AS
SELECT r.serial, r.started, r.station, r.module, r.lot, r.purpose, r.simulated, r.operator,
       coalesce(v.verdict, r.verdict) AS verdict, r.verdict AS station_verdict, r.reason,
       v.who AS reviewed_by, v.reason AS review_reason, r.id AS result_id
FROM lcdqa.results r
LEFT JOIN LATERAL (SELECT * FROM lcdqa.reviews WHERE result_id = r.id ORDER BY seq DESC LIMIT 1) v ON true;

-- Each unit's first judged production test in its lot, at whichever station. Retests and station faults are left out.
CREATE VIEW lcdqa.first_results AS
SELECT DISTINCT ON (module, simulated, lot, serial) *,
       (started AT TIME ZONE 'UTC' + offset_minutes * interval '1 minute')::date AS day
FROM lcdqa.results
WHERE purpose = 'production' AND verdict <> 'error'
ORDER BY module, simulated, lot, serial, started, seq, id;

CREATE VIEW lcdqa.yield AS
SELECT day, module, station, simulated, count(*) AS units,
       count(*) FILTER (WHERE verdict = 'pass') AS passed,
       count(*) FILTER (WHERE verdict = 'fail') AS failed,
       count(*) FILTER (WHERE verdict = 'review') AS reviewed,
       round(100.0 * count(*) FILTER (WHERE verdict = 'pass') / count(*), 2) AS yield_percent
FROM lcdqa.first_results
GROUP BY day, module, station, simulated;

-- Failing defects of first results, and failing findings of each unit's latest checklist.
CREATE VIEW lcdqa.pareto AS
WITH failures AS (
    SELECT r.module, r.simulated, r.lot, r.serial, d.kind, d.item, d.class
    FROM lcdqa.first_results r JOIN lcdqa.defects d ON d.result_id = r.id
    WHERE d.outcome = 'fail'
    UNION ALL
    SELECT c.module, c.simulated, c.lot, c.serial, 'visual', f.item, f.class
    FROM (SELECT DISTINCT ON (module, simulated, lot, serial) * FROM lcdqa.checklists
          ORDER BY module, simulated, lot, serial, at DESC, seq DESC) c
    JOIN lcdqa.findings f ON f.checklist_id = c.id
    WHERE f.outcome = 'fail')
SELECT module, simulated, kind, item, class, count(DISTINCT (lot, serial)) AS units, count(*) AS defects
FROM failures
GROUP BY module, simulated, kind, item, class
ORDER BY module, simulated, units DESC, defects DESC;

-- Only a station that holds a sampling plan for the lot decides it. Where several do, the worst status counts.
CREATE VIEW lcdqa.lot_status AS
WITH deciding AS (
    SELECT DISTINCT ON (name, module, simulated) name AS lot, module, simulated, submission, size, sample_size, why,
           CASE WHEN summarised = changed THEN status ELSE 'pending' END AS status
    FROM lcdqa.lots
    WHERE summarised IS NOT NULL
    ORDER BY name, module, simulated, size IS NULL, status = 'rejected' DESC,
             status = 'pending' OR summarised <> changed DESC, database_id),
tested AS (
    SELECT lot, module, simulated, count(*) AS units, count(*) FILTER (WHERE verdict = 'pass') AS passed,
           array_agg(DISTINCT station) AS stations, max(started) AS last_tested
    FROM lcdqa.first_results
    GROUP BY lot, module, simulated)
SELECT lot, module, simulated, status, why, submission, size, sample_size, coalesce(units, 0) AS units,
       coalesce(passed, 0) AS passed, stations, last_tested
FROM deciding LEFT JOIN tested USING (lot, module, simulated);
