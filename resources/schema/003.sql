-- Format 3 makes a request's row narrow, and finds requests and debits by their keys without an SQL index.
-- core/book/schema.cpp then converts the wide rows, fills the key tables and sums sessions by day.

-- core/book/key_index.cpp has the entries' layout.
CREATE TABLE request_keys (id INTEGER PRIMARY KEY, entries BLOB NOT NULL) STRICT;
CREATE TABLE debit_keys (id INTEGER PRIMARY KEY, entries BLOB NOT NULL) STRICT;

CREATE TABLE budgets (
    name TEXT PRIMARY KEY,
    terms TEXT NOT NULL, -- JSON: core/insights/budget.cpp
    notified TEXT NOT NULL -- JSON: the last period and threshold that the user was told of
) STRICT;

-- 0 where a file was last read by an earlier format.
ALTER TABLE files ADD COLUMN inode INTEGER NOT NULL DEFAULT 0;
ALTER TABLE files ADD COLUMN changed INTEGER NOT NULL DEFAULT 0;

DROP INDEX requests_by_time;
DROP INDEX unpriced_requests;
PRAGMA legacy_alter_table = ON; -- so that a user's own views are neither checked nor rewritten
ALTER TABLE requests RENAME TO wide_requests;
PRAGMA legacy_alter_table = OFF;

-- The fields that many requests share.
CREATE TABLE request_traits (
    id INTEGER PRIMARY KEY,
    usage_shape TEXT NOT NULL, -- the usage object with a mark for each count: core/book/usage_shape.cpp
    card_version TEXT NOT NULL,
    unpriced_reason TEXT NOT NULL,
    price_basis INTEGER NOT NULL, -- 0 unpriced, 1 a card, 2 reported, 3 nothing used
    ordinal INTEGER NOT NULL, -- above 0 where a relay gave several requests one id
    joined_after INTEGER NOT NULL, -- the last invoice before the request came to its account and month
    format TEXT NOT NULL,
    time_origin INTEGER NOT NULL, -- 0 recorded, 1 given at import, 2 the file's
    service_tier TEXT NOT NULL,
    default_tier TEXT NOT NULL,
    region TEXT NOT NULL,
    completeness INTEGER NOT NULL, -- 0 no counts, 1 partial, 2 final
    finished INTEGER NOT NULL
) STRICT;
CREATE INDEX traits_by_shape ON request_traits (usage_shape, card_version, ordinal);

CREATE TABLE requests (
    id INTEGER PRIMARY KEY,
    time INTEGER NOT NULL,
    labels INTEGER NOT NULL, -- the logged ones, with the defaults, the provider and the account filled in
    account_id INTEGER NOT NULL,
    input INTEGER NOT NULL,
    cache_read INTEGER NOT NULL,
    cache_write_5m INTEGER NOT NULL,
    cache_write_1h INTEGER NOT NULL,
    output INTEGER NOT NULL,
    reasoning INTEGER,
    cost INTEGER, -- NULL if it is unpriced
    billed INTEGER, -- NULL where the account's plan cannot price it, and with no account unless the record states it
    figures BLOB NOT NULL, -- core/book/packed_figures.cpp
    traits INTEGER NOT NULL,
    key BLOB NOT NULL,
    request_id TEXT NOT NULL,
    logged_labels INTEGER NOT NULL,
    default_labels INTEGER NOT NULL,
    usage_json TEXT -- NULL if its shape gives it
) STRICT;
CREATE INDEX requests_by_time ON requests (time);
CREATE INDEX unpriced_requests ON requests (time) WHERE cost IS NULL;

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
       s.subscription AS is_subscription,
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
       CASE WHEN s.subscription THEN 0 WHEN r.account_id != 0 OR r.billed IS NOT NULL THEN r.billed
            ELSE r.cost END AS billed_picos
FROM requests AS r
JOIN request_traits AS t ON t.id = r.traits
JOIN label_sets AS l ON l.id = r.labels
JOIN sources AS s ON s.id = l.source_id;

DROP INDEX debits_by_request;
DROP INDEX debits_by_time;
CREATE UNIQUE INDEX debits_by_time ON ledger (account_id, time, key, ordinal, revision) WHERE key IS NOT NULL;

DROP TRIGGER ledger_is_never_replaced;
-- REPLACE deletes the row in its way without running a delete trigger. NEW.id is -1 until SQLite picks one.
CREATE TRIGGER ledger_is_never_replaced BEFORE INSERT ON ledger
WHEN NEW.id != -1 AND NEW.id <= (SELECT max(id) FROM ledger)
  OR NEW.key IS NOT NULL AND EXISTS (
         SELECT 1 FROM ledger WHERE account_id = NEW.account_id AND time = NEW.time AND key = NEW.key
                                AND ordinal = NEW.ordinal AND revision = NEW.revision)
  OR NEW.key IS NULL AND EXISTS (SELECT 1 FROM ledger WHERE key IS NULL AND ref != '' AND ref = NEW.ref)
  OR NEW.kind = 'signup_bonus' AND EXISTS (
         SELECT 1 FROM ledger WHERE kind = 'signup_bonus' AND account_id = NEW.account_id)
BEGIN SELECT raise(ABORT, 'the ledger is append-only, and has this entry already'); END;
