-- Format 1 of a team's store. A released script never changes: a later format is a further script, after which
-- routines.sql runs again. :member and :finance stand for the two roles. Money is in dollars. An absent label is ''.

CREATE SCHEMA meterbook;
GRANT USAGE ON SCHEMA meterbook TO :member;

-- A release pushes and pulls if its own format is from oldest_client to format.
CREATE TABLE store (format int NOT NULL, oldest_client int NOT NULL, member_role text, finance_role text);
INSERT INTO store VALUES (0, 1);

-- The books that push.
CREATE TABLE books (
    member text NOT NULL DEFAULT session_user,
    id text NOT NULL,
    machine text NOT NULL,
    batches bigint NOT NULL DEFAULT 0, -- a book that has counted more pushes everything again
    token text NOT NULL DEFAULT '', -- a book that does not know it is a copy, and takes another id
    pushed_at timestamptz CHECK (pushed_at BETWEEN '1900-01-01Z' AND '9999-01-01Z'),
    reports_digest text NOT NULL DEFAULT '',
    PRIMARY KEY (member, id)
);

-- What one source of one book has shown of a request. A key with one sighting has no rows here: its request is it.
CREATE TABLE sightings (
    occurred_at timestamptz(3) NOT NULL CHECK (occurred_at BETWEEN '1900-01-01Z' AND '9999-01-01Z'),
    key uuid NOT NULL,
    counted_after bigint, -- milliseconds from then to the line that gave the counts
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write_5m bigint NOT NULL,
    cache_write_1h bigint NOT NULL,
    output bigint NOT NULL,
    audio_input bigint, -- these seven are NULL for none, which takes no room
    audio_cache_read bigint,
    audio_output bigint,
    image_input bigint,
    image_output bigint,
    web_searches bigint,
    file_searches bigint,
    reasoning bigint,
    source_rank int NOT NULL, -- the higher owns a request that two saw at the same time
    defaulted smallint NOT NULL, -- a bit for each label that the import gave, and not the record
    time_origin smallint NOT NULL CHECK (time_origin BETWEEN 0 AND 2),
    completeness smallint NOT NULL CHECK (completeness BETWEEN 0 AND 2),
    finished boolean NOT NULL,
    subscription boolean NOT NULL,
    member text COLLATE "C" NOT NULL,
    book text COLLATE "C" NOT NULL,
    machine text COLLATE "C" NOT NULL,
    source text COLLATE "C" NOT NULL,
    stated_provider text COLLATE "C" NOT NULL,
    model text COLLATE "C" NOT NULL,
    stated_account text COLLATE "C" NOT NULL,
    org text COLLATE "C" NOT NULL,
    project text COLLATE "C" NOT NULL,
    environment text COLLATE "C" NOT NULL,
    feature text COLLATE "C" NOT NULL,
    session text COLLATE "C" NOT NULL,
    request_id text COLLATE "C" NOT NULL,
    format text NOT NULL,
    service_tier text NOT NULL,
    default_tier text NOT NULL,
    region text NOT NULL,
    usage_json text NOT NULL,
    reported_cost numeric(19, 12) CHECK (reported_cost BETWEEN 0 AND 9223372.036854775807),
    reported_billed numeric(19, 12) CHECK (reported_billed BETWEEN 0 AND 9223372.036854775807),
    -- One member's figures must not overflow everyone's sums.
    CONSTRAINT counts_are_in_range CHECK (
        (input | cache_read | cache_write_5m | cache_write_1h | output) BETWEEN 0 AND 1099511627775 AND
        least(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches,
              reasoning) >= 0 AND
        greatest(audio_input, audio_cache_read, audio_output, image_input, image_output, web_searches, file_searches,
                 reasoning) <= 1099511627775 AND
        counted_after BETWEEN -1000000000000000 AND 1000000000000000)
);

-- Each request once, as its sightings derive it and the team's cards and accounts price it.
CREATE TABLE requests (
    LIKE sightings INCLUDING CONSTRAINTS,
    ordinal int NOT NULL CHECK (ordinal >= 0), -- above 0 where a relay gave several requests one id
    account_id int NOT NULL,
    joined_after int NOT NULL, -- the last invoice before it came to its account and month
    price_basis smallint NOT NULL CHECK (price_basis BETWEEN 0 AND 3), -- 0 is unpriced
    provider text COLLATE "C" NOT NULL,
    account text COLLATE "C" NOT NULL,
    card_version text NOT NULL,
    unpriced_reason text COLLATE "C" NOT NULL,
    cost numeric(19, 12) NOT NULL,
    billed numeric(19, 12),
    input_cost numeric(19, 12) NOT NULL,
    cache_read_cost numeric(19, 12) NOT NULL,
    cache_write_cost numeric(19, 12) NOT NULL,
    output_cost numeric(19, 12) NOT NULL,
    fee_cost numeric(19, 12) NOT NULL,
    reasoning_cost numeric(19, 12) NOT NULL,
    cache_saving numeric(19, 12) NOT NULL,
    -- NaN is greater than any number.
    CONSTRAINT amounts_are_in_range CHECK (
        least(cost, billed) >= 0 AND
        greatest(cost, billed, input_cost, cache_read_cost, cache_write_cost, output_cost, fee_cost, reasoning_cost,
                 cache_saving) <= 9223372.036854775807),
    PRIMARY KEY (occurred_at, key, ordinal)
) PARTITION BY RANGE (occurred_at);
CREATE INDEX later_requests_of_a_key ON requests (key) WHERE ordinal > 0;
CREATE INDEX unpriced_requests ON requests (occurred_at) WHERE price_basis = 0;

ALTER TABLE sightings ADD COLUMN is_alias boolean NOT NULL;
CREATE INDEX sightings_by_key ON sightings (key);

-- No index spans the months, so this keeps keys unique, and its rows are what pushes lock.
CREATE TABLE keys (key uuid PRIMARY KEY, occurred_at timestamptz); -- of the first request, if there is one

-- A row for each time that a member's sighting has changed the price or the owner of another's request, or removed it.
CREATE TABLE overrides (
    made_at timestamptz NOT NULL DEFAULT now(),
    made_by text NOT NULL DEFAULT session_user,
    key uuid NOT NULL,
    member_before text NOT NULL,
    member_after text,
    account_before text NOT NULL,
    account_after text,
    cost_before numeric NOT NULL,
    cost_after numeric,
    billed_before numeric,
    billed_after numeric
);

CREATE TABLE provider_reports (
    member text NOT NULL DEFAULT session_user,
    book text NOT NULL,
    source text NOT NULL,
    source_terms text NOT NULL, -- JSON: its labels and exchange rates
    is_connected boolean NOT NULL,
    origin text NOT NULL,
    day date NOT NULL CHECK (day BETWEEN '1900-01-01' AND '9999-01-01'),
    provider text NOT NULL,
    measure smallint NOT NULL CHECK (measure IN (0, 1)),
    totals text NOT NULL
);
CREATE INDEX reports_by_book ON provider_reports (member, book);

-- A zone is its offsets, as a member's machine has them, so that the server's own time zone data never matters.
CREATE TABLE zones (
    id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name text NOT NULL,
    starts timestamptz[] NOT NULL,
    offsets int[] NOT NULL, -- in seconds
    summed_until date NOT NULL -- excluded
);
INSERT INTO zones (name, starts, offsets, summed_until) VALUES ('UTC', '{-infinity}', '{0}', 'infinity');

CREATE TABLE day_sums (
    zone_id int NOT NULL,
    day date NOT NULL,
    digest uuid NOT NULL, -- of the columns up to unpriced_reason
    member text COLLATE "C" NOT NULL,
    source text COLLATE "C" NOT NULL,
    subscription boolean NOT NULL,
    provider text COLLATE "C" NOT NULL,
    model text COLLATE "C" NOT NULL,
    account text COLLATE "C" NOT NULL,
    org text COLLATE "C" NOT NULL,
    project text COLLATE "C" NOT NULL,
    environment text COLLATE "C" NOT NULL,
    feature text COLLATE "C" NOT NULL,
    account_id int NOT NULL,
    unpriced_reason text COLLATE "C" NOT NULL,
    requests bigint NOT NULL,
    unpriced bigint NOT NULL,
    incomplete bigint NOT NULL,
    undated bigint NOT NULL,
    input bigint NOT NULL,
    cache_read bigint NOT NULL,
    cache_write bigint NOT NULL,
    output bigint NOT NULL,
    reasoning bigint NOT NULL,
    reasoning_base bigint NOT NULL,
    unbilled bigint NOT NULL,
    cost numeric NOT NULL,
    billed numeric NOT NULL,
    input_cost numeric NOT NULL,
    cache_read_cost numeric NOT NULL,
    cache_write_cost numeric NOT NULL,
    output_cost numeric NOT NULL,
    fee_cost numeric NOT NULL,
    reasoning_cost numeric NOT NULL,
    cache_saving numeric NOT NULL,
    PRIMARY KEY (zone_id, day, member, digest)
) WITH (fillfactor = 85);

-- A pull fetches the days whose stamps differ from its own. They are random, so a restored backup differs too.
CREATE TABLE day_stamps (
    zone_id int NOT NULL,
    day date NOT NULL,
    shard int NOT NULL, -- so that pushes seldom wait for each other
    stamp uuid NOT NULL,
    PRIMARY KEY (zone_id, day, shard)
);

CREATE TABLE rate_cards (version text PRIMARY KEY, card text NOT NULL);

-- The rest are a book's own tables, which resources/schema describes. Each statement on them adds a revision.
CREATE TABLE revisions (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    stamp uuid NOT NULL DEFAULT gen_random_uuid(),
    member text NOT NULL DEFAULT session_user,
    table_name text NOT NULL,
    made_at timestamptz NOT NULL DEFAULT now()
);
INSERT INTO revisions (table_name) VALUES ('store');
CREATE FUNCTION latest_revision() RETURNS bigint LANGUAGE sql RETURN (SELECT max(id) FROM revisions);

CREATE TABLE settings (name text PRIMARY KEY, value text NOT NULL);
INSERT INTO settings VALUES ('invoice_prefix', 'TEAM');
CREATE TABLE user_cards (model text, starts text, card text NOT NULL, PRIMARY KEY (model, starts));
CREATE TABLE feed_cards (model text PRIMARY KEY, cards text NOT NULL);
CREATE TABLE budgets (name text PRIMARY KEY, terms text NOT NULL, notified text NOT NULL);

CREATE TABLE accounts (
    id int PRIMARY KEY CHECK (id > 0),
    name text NOT NULL UNIQUE,
    address text NOT NULL,
    postpaid smallint NOT NULL,
    closed smallint NOT NULL,
    warn_below numeric(19, 12)
);

CREATE TABLE billing_plans (
    account_id int REFERENCES accounts,
    starts bigint,
    internal smallint NOT NULL,
    markup bigint,
    cards text NOT NULL,
    PRIMARY KEY (account_id, starts)
);

CREATE TABLE account_rules (label text, value text, account_id int NOT NULL REFERENCES accounts, PRIMARY KEY (label, value));

CREATE TABLE reconciliations (
    provider text,
    month text,
    zone text NOT NULL,
    book numeric NOT NULL,
    invoice numeric NOT NULL,
    compared smallint NOT NULL,
    drift_micro bigint NOT NULL,
    drift_bps numeric,
    status text NOT NULL,
    note text NOT NULL,
    run_at bigint NOT NULL,
    PRIMARY KEY (provider, month)
);

-- It has no entries for usage: what the requests are billed stands for those.
CREATE TABLE ledger (
    id bigint PRIMARY KEY,
    account_id int NOT NULL REFERENCES accounts,
    kind text NOT NULL,
    time bigint NOT NULL,
    posted bigint NOT NULL,
    amount numeric(19, 12) NOT NULL,
    ref text NOT NULL,
    note text NOT NULL,
    against bigint,
    revision bigint NOT NULL DEFAULT latest_revision()
);
CREATE UNIQUE INDEX credits_by_ref ON ledger (ref) WHERE ref <> '';

CREATE TABLE invoices (
    id int PRIMARY KEY,
    number text NOT NULL UNIQUE,
    account_id int NOT NULL,
    month text NOT NULL,
    voids int UNIQUE REFERENCES invoices,
    total numeric NOT NULL,
    amount_due numeric NOT NULL,
    last_entry bigint NOT NULL,
    revision bigint NOT NULL DEFAULT latest_revision()
);
CREATE INDEX invoices_by_month ON invoices (account_id, month);

CREATE TABLE invoice_files (
    invoice_id int REFERENCES invoices,
    form text,
    bytes bytea NOT NULL,
    revision bigint NOT NULL DEFAULT latest_revision(),
    PRIMARY KEY (invoice_id, form)
);

CREATE TABLE invoiced_months (
    invoice_id int REFERENCES invoices,
    month text,
    amount numeric NOT NULL,
    unlogged numeric NOT NULL,
    unpriced bigint NOT NULL,
    charges text NOT NULL,
    revision bigint NOT NULL DEFAULT latest_revision(),
    PRIMARY KEY (invoice_id, month)
);

CREATE TABLE invoiced_reports (
    invoice_id int REFERENCES invoices,
    month text,
    source text,
    project text,
    revision bigint NOT NULL DEFAULT latest_revision(),
    PRIMARY KEY (invoice_id, month, source, project)
);

CREATE TABLE invoice_seals (
    invoice_id int REFERENCES invoices,
    form text,
    digest text NOT NULL,
    revision bigint NOT NULL DEFAULT latest_revision(),
    PRIMARY KEY (invoice_id, form)
);

-- Nobody writes requests or sightings but through the functions in routines.sql, which keep the sums right.
GRANT SELECT ON store, books, requests, sightings, provider_reports, zones, day_sums, day_stamps, rate_cards, revisions,
    settings, user_cards, feed_cards, budgets, accounts, billing_plans, account_rules, invoiced_reports TO :member;
GRANT INSERT ON rate_cards TO :member;
GRANT INSERT, UPDATE, DELETE ON books, provider_reports TO :member;
GRANT SELECT, INSERT, UPDATE, DELETE ON settings, user_cards, feed_cards, budgets, billing_plans, account_rules,
    reconciliations TO :finance;
GRANT INSERT, UPDATE ON accounts TO :finance;
GRANT SELECT ON overrides TO :finance;
GRANT SELECT, INSERT ON ledger, invoices, invoice_files, invoiced_months, invoiced_reports, invoice_seals TO :finance;

-- The name is the one that logged in, which SET ROLE does not change.
ALTER TABLE requests ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON requests USING (member = session_user);
CREATE POLICY finance_reads ON requests FOR SELECT TO :finance USING (true);
ALTER TABLE sightings ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON sightings USING (member = session_user);
CREATE POLICY finance_reads ON sightings FOR SELECT TO :finance USING (true);
ALTER TABLE books ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON books USING (member = session_user);
CREATE POLICY all_read ON books FOR SELECT USING (true);
ALTER TABLE provider_reports ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON provider_reports USING (member = session_user);
CREATE POLICY all_read ON provider_reports FOR SELECT USING (true);
CREATE POLICY finance_deletes ON provider_reports FOR DELETE TO :finance USING (true);
