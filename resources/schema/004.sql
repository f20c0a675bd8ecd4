-- Format 4 adds what the meter needs (keys, its calls' ids, and payments through Stripe), and digests of invoices.

CREATE TABLE account_keys (
    id INTEGER PRIMARY KEY,
    account_id INTEGER NOT NULL REFERENCES accounts,
    digest TEXT NOT NULL UNIQUE, -- SHA-256 of the key, which is not kept
    hint TEXT NOT NULL, -- its last characters
    name TEXT NOT NULL,
    created INTEGER NOT NULL,
    revoked INTEGER
) STRICT;

-- The id that the meter gave each forwarded call, and the key of its request. Ids grow with time.
CREATE TABLE metered_calls (id TEXT PRIMARY KEY, key BLOB NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE refills (
    account_id INTEGER PRIMARY KEY REFERENCES accounts,
    amount INTEGER, -- NULL unless the account has opted in
    customer TEXT NOT NULL, -- Stripe's ids
    payment_method TEXT NOT NULL,
    attempt TEXT NOT NULL, -- the idempotency key of a charge whose outcome is unknown
    attempt_amount INTEGER NOT NULL,
    attempted INTEGER NOT NULL,
    fault TEXT NOT NULL -- why refills have stopped
) STRICT;

-- Stripe's events come in any order, so a refund is noted even before its payment is known.
CREATE TABLE stripe_refunds (
    id TEXT PRIMARY KEY,
    payment TEXT NOT NULL,
    amount INTEGER NOT NULL,
    has_failed INTEGER NOT NULL
) STRICT;
CREATE INDEX refunds_by_payment ON stripe_refunds (payment);

-- JSON: what a remote meter last said of its account, and how far its lists have been read.
ALTER TABLE connections ADD COLUMN remote TEXT NOT NULL DEFAULT '';

-- Public: docs/book.md describes it.
CREATE VIEW metered_requests AS SELECT id AS meter_request_id, lower(hex(key)) AS event_id FROM metered_calls;

-- core/book/invoice_seals.cpp fills this for the invoices that a book has already.
CREATE TABLE invoice_seals (
    invoice_id INTEGER NOT NULL,
    form TEXT NOT NULL, -- a file's, or '' for the figures
    digest TEXT NOT NULL,
    PRIMARY KEY (invoice_id, form)
) STRICT;

ALTER TABLE files ADD COLUMN warning_line INTEGER NOT NULL DEFAULT 0;
ALTER TABLE files ADD COLUMN warning_flag TEXT NOT NULL DEFAULT ''; -- the option that gets past the warning
ALTER TABLE files ADD COLUMN table_rows INTEGER NOT NULL DEFAULT 0;
