-- Format 2 adds accounts, the ledger, invoices, reconciliation and what providers report.
-- A month is text, such as '2026-03'.
-- An amount that can pass 64 bits is exact decimal text, in dollars. Account 0 stands for unassigned usage.

CREATE TABLE accounts (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    name TEXT NOT NULL UNIQUE,
    address TEXT NOT NULL,
    postpaid INTEGER NOT NULL,
    closed INTEGER NOT NULL,
    warn_below INTEGER
) STRICT;

CREATE TABLE billing_plans (
    account_id INTEGER NOT NULL REFERENCES accounts,
    starts INTEGER NOT NULL,
    internal INTEGER NOT NULL,
    markup INTEGER, -- in ten-thousandths
    cards TEXT NOT NULL,
    PRIMARY KEY (account_id, starts)
) STRICT;

CREATE TABLE account_rules (
    label TEXT NOT NULL,
    value TEXT NOT NULL,
    account_id INTEGER NOT NULL REFERENCES accounts,
    PRIMARY KEY (label, value)
) STRICT;

ALTER TABLE requests ADD COLUMN account_id INTEGER NOT NULL DEFAULT 0;
-- NULL where the account's plan cannot price the request, and with no account unless the record states it.
ALTER TABLE requests ADD COLUMN billed INTEGER;
-- The last invoice that had been issued when the request came to its account and month.
ALTER TABLE requests ADD COLUMN joined_after INTEGER NOT NULL DEFAULT 0;

ALTER TABLE requests ADD COLUMN reported_billed INTEGER;
ALTER TABLE sightings ADD COLUMN reported_billed INTEGER;

-- Grain -2: slot is a UTC day, and the labels are provider, model, source and the account that pays.
ALTER TABLE rollups ADD COLUMN unbilled INTEGER NOT NULL DEFAULT 0;
UPDATE rollups SET unbilled = unpriced WHERE unpriced != 0;
INSERT INTO rollups
SELECT -2, slot / 96, labels, sum(requests), sum(unpriced), sum(incomplete), sum(undated), sum(input),
       sum(cache_read), sum(cache_write), sum(output), sum(reasoning), sum(reasoning_base),
       sum(cost_micro), sum(cost_rest), sum(billed_micro), sum(billed_rest),
       sum(input_cost_micro), sum(input_cost_rest), sum(cache_read_cost_micro), sum(cache_read_cost_rest),
       sum(cache_write_cost_micro), sum(cache_write_cost_rest), sum(output_cost_micro), sum(output_cost_rest),
       sum(fee_cost_micro), sum(fee_cost_rest), sum(reasoning_cost_micro), sum(reasoning_cost_rest),
       sum(cache_saving_micro), sum(cache_saving_rest), sum(unbilled)
FROM rollups WHERE grain = 0 GROUP BY slot / 96, labels;

CREATE TABLE ledger (
    id INTEGER PRIMARY KEY,
    account_id INTEGER NOT NULL REFERENCES accounts,
    kind TEXT NOT NULL,
    time INTEGER NOT NULL, -- a usage entry has its request's
    posted INTEGER NOT NULL,
    amount INTEGER NOT NULL,
    ref TEXT NOT NULL, -- the payment's, or the provider's id of the request
    note TEXT NOT NULL, -- the reason, or the request's model
    against INTEGER, -- a refund's top-up, or the invoice of a payment or of unlogged usage
    key BLOB, -- these three name a usage entry's request, which it outlives
    ordinal INTEGER,
    revision INTEGER
) STRICT;
CREATE UNIQUE INDEX debits_by_request ON ledger (key, ordinal, revision) WHERE key IS NOT NULL;
CREATE INDEX debits_by_time ON ledger (account_id, time) WHERE key IS NOT NULL;
CREATE INDEX credits_by_account ON ledger (account_id) WHERE key IS NULL;
CREATE UNIQUE INDEX credits_by_ref ON ledger (ref) WHERE key IS NULL AND ref != '';
CREATE UNIQUE INDEX one_signup_bonus ON ledger (account_id) WHERE kind = 'signup_bonus';

CREATE TRIGGER ledger_is_never_updated BEFORE UPDATE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
CREATE TRIGGER ledger_is_never_deleted BEFORE DELETE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
-- REPLACE deletes the row in its way without running the trigger above. NEW.id is -1 until SQLite picks one.
CREATE TRIGGER ledger_is_never_replaced BEFORE INSERT ON ledger
WHEN NEW.id != -1 AND NEW.id <= (SELECT max(id) FROM ledger)
  OR NEW.key IS NOT NULL AND EXISTS (
         SELECT 1 FROM ledger WHERE key = NEW.key AND ordinal = NEW.ordinal AND revision = NEW.revision)
  OR NEW.key IS NULL AND EXISTS (SELECT 1 FROM ledger WHERE key IS NULL AND ref != '' AND ref = NEW.ref)
  OR NEW.kind = 'signup_bonus' AND EXISTS (
         SELECT 1 FROM ledger WHERE kind = 'signup_bonus' AND account_id = NEW.account_id)
BEGIN SELECT raise(ABORT, 'the ledger is append-only, and has this entry already'); END;

-- Sums of the usage entries by UTC day, which can be rebuilt from them.
CREATE TABLE debit_days (
    account_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    entries INTEGER NOT NULL,
    amount_micro INTEGER NOT NULL,
    amount_rest INTEGER NOT NULL,
    PRIMARY KEY (account_id, day)
) STRICT, WITHOUT ROWID;

-- Invoices and credit notes. An invoice is in force until a credit note voids it.
CREATE TABLE invoices (
    id INTEGER PRIMARY KEY,
    number TEXT NOT NULL UNIQUE,
    account_id INTEGER NOT NULL,
    month TEXT NOT NULL,
    voids INTEGER UNIQUE REFERENCES invoices,
    total TEXT NOT NULL,
    amount_due TEXT NOT NULL,
    last_entry INTEGER NOT NULL -- of the ledger, when it was issued
) STRICT;

CREATE TABLE invoice_files (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    form TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (invoice_id, form)
) STRICT;

-- The usage that an invoice charged for: its own month's, and the changes to earlier months.
CREATE TABLE invoiced_months (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    month TEXT NOT NULL,
    amount TEXT NOT NULL,
    unlogged TEXT NOT NULL, -- the part of the amount that was not in the logs
    unpriced INTEGER NOT NULL, -- how many of the month's requests had no price then
    charges TEXT NOT NULL, -- JSON: by day, labels, kind and unit price
    PRIMARY KEY (invoice_id, month)
) STRICT;

-- The providers' totals that an invoice charged for, which stay with its account while it is in force.
CREATE TABLE invoiced_reports (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    month TEXT NOT NULL,
    source TEXT NOT NULL,
    project TEXT NOT NULL,
    PRIMARY KEY (invoice_id, month, source, project)
) STRICT;

CREATE TRIGGER invoices_are_never_updated BEFORE UPDATE ON invoices
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoices_are_never_deleted BEFORE DELETE ON invoices
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoices_are_never_replaced BEFORE INSERT ON invoices
WHEN EXISTS (SELECT 1 FROM invoices WHERE id = NEW.id OR number = NEW.number OR voids = NEW.voids)
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoice_files_are_never_updated BEFORE UPDATE ON invoice_files
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoice_files_are_never_deleted BEFORE DELETE ON invoice_files
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoice_files_are_never_replaced BEFORE INSERT ON invoice_files
WHEN EXISTS (SELECT 1 FROM invoice_files WHERE invoice_id = NEW.invoice_id AND form = NEW.form)
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoiced_months_are_never_updated BEFORE UPDATE ON invoiced_months
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoiced_months_are_never_deleted BEFORE DELETE ON invoiced_months
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;
CREATE TRIGGER invoiced_months_are_never_replaced BEFORE INSERT ON invoiced_months
WHEN EXISTS (SELECT 1 FROM invoiced_months WHERE invoice_id = NEW.invoice_id AND month = NEW.month)
BEGIN SELECT raise(ABORT, 'an issued invoice never changes: void it'); END;

CREATE TABLE reconciliations (
    provider TEXT NOT NULL,
    month TEXT NOT NULL,
    zone TEXT NOT NULL,
    book TEXT NOT NULL,
    invoice TEXT NOT NULL,
    compared INTEGER NOT NULL, -- 0 requests with an invoice, 1 requests with a report, 2 a report with an invoice
    drift_micro INTEGER NOT NULL,
    drift_bps REAL,
    status TEXT NOT NULL,
    note TEXT NOT NULL,
    run_at INTEGER NOT NULL,
    PRIMARY KEY (provider, month)
) STRICT;

-- The entries of another system's ledger that have been imported. A debit has its request's key.
CREATE TABLE stated_entries (
    account_id INTEGER NOT NULL REFERENCES accounts,
    id TEXT NOT NULL,
    time INTEGER NOT NULL,
    amount INTEGER NOT NULL,
    ref TEXT NOT NULL,
    key BLOB,
    PRIMARY KEY (account_id, id)
) STRICT;
CREATE INDEX stated_debits ON stated_entries (key) WHERE key IS NOT NULL;

-- What one file or connection reports of a provider's day. Amounts are in the currency that they were stated in.
CREATE TABLE reported_days (
    day INTEGER NOT NULL,
    provider TEXT NOT NULL,
    measure INTEGER NOT NULL, -- 0 tokens, 1 cost
    source_id INTEGER NOT NULL REFERENCES sources,
    origin TEXT NOT NULL, -- the file, or '' for a connection
    totals TEXT NOT NULL, -- JSON
    PRIMARY KEY (day, provider, measure, source_id, origin)
) STRICT;

-- A source that is a billing API. Its key is never here.
CREATE TABLE connections (
    source_id INTEGER PRIMARY KEY REFERENCES sources,
    kind TEXT NOT NULL,
    url TEXT NOT NULL,
    key_place INTEGER NOT NULL, -- 0 an environment variable, 1 the keychain, 2 an encrypted file
    key_name TEXT NOT NULL,
    synced_to INTEGER, -- a UTC day
    tried_at INTEGER,
    has_failed INTEGER NOT NULL,
    outcome TEXT NOT NULL
) STRICT;

-- A row for each change.
CREATE TABLE provider_balances (
    source_id INTEGER NOT NULL REFERENCES sources,
    currency TEXT NOT NULL,
    amount TEXT NOT NULL,
    since INTEGER NOT NULL
) STRICT;

CREATE TABLE feed_cards (model TEXT PRIMARY KEY, cards TEXT NOT NULL) STRICT;

-- The views are public: docs/book.md describes them.

CREATE VIEW credit_ledger AS
SELECT e.id,
       a.name AS account,
       e.kind,
       strftime('%Y-%m-%dT%H:%M:%S', e.time / 1000, 'unixepoch') || printf('.%03dZ', e.time % 1000) AS occurred_at,
       strftime('%Y-%m-%dT%H:%M:%S', e.posted / 1000, 'unixepoch') || printf('.%03dZ', e.posted % 1000) AS posted_at,
       e.amount AS amount_picos,
       printf('%s%d.%012d', iif(e.amount < 0, '-', ''), abs(e.amount) / 1000000000000,
              abs(e.amount) % 1000000000000) AS amount_usd,
       iif(e.key IS NULL, nullif(e.ref, ''), NULL) AS ref,
       iif(e.key IS NULL, nullif(e.note, ''), NULL) AS reason,
       iif(e.kind = 'refund', e.against, NULL) AS topup_id,
       iif(e.kind IN ('payment', 'unlogged_usage'), (SELECT number FROM invoices WHERE id = e.against), NULL) AS invoice_number,
       iif(e.key IS NULL, NULL, lower(hex(e.key)) || iif(e.ordinal > 0, '-' || e.ordinal, '')) AS event_id,
       iif(e.key IS NULL, NULL, nullif(e.ref, '')) AS request_id,
       e.revision
FROM ledger AS e
JOIN accounts AS a ON a.id = e.account_id;

CREATE VIEW reconciliation_runs AS
SELECT provider,
       month || '-01' AS period_start,
       zone AS timezone,
       book AS book_usd,
       invoice AS invoice_usd,
       drift_micro AS drift_microcents,
       drift_bps,
       status,
       nullif(note, '') AS note,
       strftime('%Y-%m-%dT%H:%M:%SZ', run_at / 1000, 'unixepoch') AS run_at,
       iif(compared = 2, 'provider', 'requests') AS book_basis,
       iif(compared = 1, 'provider', 'typed') AS invoice_basis
FROM reconciliations;

DROP VIEW usage_events;
CREATE VIEW usage_events AS
SELECT lower(hex(r.key)) || iif(r.ordinal > 0, '-' || r.ordinal, '') AS event_id,
       nullif(r.request_id, '') AS request_id,
       strftime('%Y-%m-%dT%H:%M:%S', r.time / 1000, 'unixepoch') || printf('.%03dZ', r.time % 1000) AS occurred_at,
       CASE r.time_origin WHEN 0 THEN 'recorded' WHEN 1 THEN 'given' ELSE 'file' END AS time_origin,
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
       iif(r.price_basis = 0, NULL, r.cost) AS cost_picos,
       iif(r.price_basis = 0, NULL, printf('%d.%012d', r.cost / 1000000000000, r.cost % 1000000000000)) AS cost_usd,
       r.completeness = 2 AS is_complete,
       s.subscription AS is_subscription,
       nullif(r.card_version, '') AS rate_card_version,
       nullif(r.usage_json, '') AS usage_json,
       (SELECT name FROM accounts WHERE id = r.account_id) AS billed_account,
       CASE WHEN s.subscription THEN 0 WHEN r.account_id != 0 OR r.billed IS NOT NULL THEN r.billed
            WHEN r.price_basis != 0 THEN r.cost END AS billed_picos
FROM requests AS r
JOIN label_sets AS l ON l.id = r.labels
JOIN sources AS s ON s.id = l.source_id;
