-- Format 5 has tags, and compares all tables that have days in common. An older release would lose the first, and judge
-- some of the second otherwise.
UPDATE store SET oldest_client = 5;

ALTER TABLE sightings ADD tags jsonb CHECK (jsonb_typeof(tags) = 'object'),
                      ADD default_tags jsonb CHECK (jsonb_typeof(default_tags) = 'object');
ALTER TABLE requests ADD tags jsonb CHECK (jsonb_typeof(tags) = 'object'),
                     ADD default_tags jsonb CHECK (jsonb_typeof(default_tags) = 'object');
ALTER TABLE books ADD shared_tags text[] NOT NULL DEFAULT '{}';

DROP VIEW IF EXISTS dated_outlines;
ALTER TABLE file_outlines DROP subjects;

-- Format 3 noted no days, and format 4 none for a table with an undated row. A row has 50 bytes, and its time from the 17th on.
WITH unpacked AS MATERIALIZED (
    SELECT id, rows || ''::bytea AS bytes FROM file_outlines WHERE table_format <> '' AND coalesce(isempty(days), true)
), spans AS (
    SELECT id, min(day) AS first_day, max(day) AS last_day FROM unpacked, generate_series(17, length(bytes), 50) AS place,
    LATERAL (SELECT ('x' || encode(substr(bytes, place, 8), 'hex'))::bit(64)::bigint / 86400000) AS written(day) GROUP BY id)
UPDATE file_outlines SET days = int8range(first_day * 86400000, (last_day + 1) * 86400000)
FROM spans WHERE spans.id = file_outlines.id AND last_day > 0;
