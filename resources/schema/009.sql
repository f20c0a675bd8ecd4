-- Format 9 has tags.

-- JSON objects, or NULL for none: those that the record has, and those that its import or its sender gave.
ALTER TABLE requests ADD COLUMN tags TEXT;
ALTER TABLE requests ADD COLUMN default_tags TEXT;
ALTER TABLE sightings ADD COLUMN tags TEXT;
ALTER TABLE sightings ADD COLUMN default_tags TEXT;

-- A row with no flag is a key that logs have shown.
CREATE TABLE tag_keys (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    is_kept INTEGER NOT NULL DEFAULT 0,
    is_asked INTEGER NOT NULL DEFAULT 0, -- kept by the user, and not as a usual one
    is_dropped INTEGER NOT NULL DEFAULT 0,
    is_in_book INTEGER NOT NULL DEFAULT 0,
    is_shared INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO tag_keys (key, is_kept) VALUES ('user', 1), ('customer', 1), ('team', 1), ('release', 1), ('branch', 1);

DROP VIEW usage_events;
CREATE VIEW usage_events AS
SELECT lower(hex(r.key)) || iif(t.ordinal > 0, '-' || t.ordinal, '') AS event_id,
       nullif(r.request_id, '') AS request_id,
       strftime('%Y-%m-%dT%H:%M:%S', r.time / 1000, 'unixepoch') || printf('.%03dZ', r.time % 1000) AS occurred_at,
       CASE t.time_origin WHEN 0 THEN 'recorded' WHEN 1 THEN 'given' ELSE 'file' END AS time_origin,
       nullif(l.provider, '') AS provider,
       nullif(l.model, '') AS model,
       s.name AS source,
       nullif(l.account, '') AS account,
       nullif(l.org, '') AS org,
       nullif(l.project, '') AS project,
       nullif(l.environment, '') AS environment,
       nullif(l.feature, '') AS feature,
       nullif(l.session, '') AS session,
       r.input AS input_tokens,
       r.cache_read AS cache_read_tokens,
       r.cache_write_5m + r.cache_write_1h AS cache_write_tokens,
       r.output AS output_tokens,
       r.reasoning AS reasoning_tokens,
       r.cost AS cost_picos,
       iif(r.cost IS NULL, NULL, printf('%d.%012d', r.cost / 1000000000000, r.cost % 1000000000000)) AS cost_usd,
       t.completeness = 2 AS is_complete,
       iif(l.payment = '', s.subscription, l.payment = 'plan') AS is_subscription,
       nullif(t.card_version, '') AS rate_card_version,
       nullif(ifnull(r.usage_json,
           replace(replace(replace(replace(replace(replace(replace(replace(replace(replace(
           t.usage_shape,
           '$i', r.input),
           '$r', r.cache_read),
           '$w', r.cache_write_5m + r.cache_write_1h),
           '$m', r.cache_write_5m),
           '$h', r.cache_write_1h),
           '$p', r.input + r.cache_read + r.cache_write_5m + r.cache_write_1h),
           '$o', r.output),
           '$t', r.input + r.cache_read + r.cache_write_5m + r.cache_write_1h + r.output),
           '$k', ifnull(r.reasoning, 0)),
           '$v', r.output - ifnull(r.reasoning, 0))), '') AS usage_json,
       (SELECT name FROM accounts WHERE id = r.account_id) AS billed_account,
       CASE WHEN iif(l.payment = '', s.subscription, l.payment = 'plan') THEN 0
            WHEN r.account_id != 0 OR r.billed IS NOT NULL THEN r.billed ELSE r.cost END AS billed_picos,
       r.request_count AS requests,
       nullif(t.doubt, '') AS doubt,
       (SELECT path FROM file_versions WHERE id = r.version) AS file,
       nullif(r.line, 0) AS line,
       json_patch(ifnull(r.default_tags, '{}'), ifnull(r.tags, '{}')) AS tags
FROM requests AS r
JOIN request_traits AS t ON t.id = r.traits
JOIN label_sets AS l ON l.id = r.labels
JOIN sources AS s ON s.id = l.source_id;
