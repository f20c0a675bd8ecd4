-- Format 6 numbers invoices in series, each with no gaps. An older release would leave gaps in the main one.
UPDATE store SET oldest_client = 6;

ALTER TABLE invoices ADD series text NOT NULL DEFAULT ''; -- the main one has no name
ALTER TABLE books ADD key_holders text[] NOT NULL DEFAULT '{}'; -- the accounts that have had a key to its meter
