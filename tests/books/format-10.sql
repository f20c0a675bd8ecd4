-- A book as the release with format 10 wrote it. Never change this file.
PRAGMA application_id = 1297367627;
PRAGMA user_version = 10;
PRAGMA journal_mode = WAL;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
INSERT INTO settings VALUES('cards_tried','338dba47fe5560213ecca8aa86e2ef1c');
CREATE TABLE rate_cards (version TEXT PRIMARY KEY, card TEXT NOT NULL) STRICT;
INSERT INTO rate_cards VALUES('92b7db22cf57a9cc','{"attested":"lists","checked":"2026-10-15","context_tokens":1000000,"fees":{"file_search":"2.5","web_search":"10"},"max_output_tokens":32768,"model":"gpt-4.1","prompt":{"cache_minimum":1024,"cache_step":128,"tokenizer":"o200k"},"provider":"openai","rates":{"cache_read":"0.5","cache_write":"2","input":"2","output":"8"},"service_tiers":{"batch":{"rates":{"cache_read":"0.5","cache_write":"1","input":"1","output":"4"}},"fast":"1.75","priority":"1.75"},"source":"genai-prices 0.1.13, after developers.openai.com/api/docs/pricing; pi-ai 1.11.0, models.dev f3fc6922"}');
CREATE TABLE sources (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    agent TEXT NOT NULL,
    watched INTEGER NOT NULL,
    subscription INTEGER NOT NULL,
    defaults TEXT NOT NULL, -- JSON: what its records take where they are silent
    read_at INTEGER
) STRICT;
INSERT INTO sources VALUES(1,'/srv/logs','logs','',0,0,'{}',1798900362056);
CREATE TABLE files (
    id INTEGER PRIMARY KEY,
    source_id INTEGER NOT NULL REFERENCES sources,
    path TEXT NOT NULL,
    size INTEGER NOT NULL, -- -1 until it has been read to its end
    modified INTEGER NOT NULL,
    read_offset INTEGER NOT NULL,
    read_line INTEGER NOT NULL,
    read_state TEXT NOT NULL,
    read_digest TEXT NOT NULL, -- '' if the next read must start from the top
    read_with TEXT NOT NULL, -- the readers' revision and the defaults
    format TEXT NOT NULL,
    rejected INTEGER NOT NULL,
    warning TEXT NOT NULL, inode INTEGER NOT NULL DEFAULT 0, changed INTEGER NOT NULL DEFAULT 0, warning_line INTEGER NOT NULL DEFAULT 0, warning_flag TEXT NOT NULL DEFAULT '', table_rows INTEGER NOT NULL DEFAULT 0, version INTEGER NOT NULL DEFAULT 0, revision INTEGER NOT NULL DEFAULT 0, can_resume INTEGER NOT NULL DEFAULT 0, note TEXT NOT NULL DEFAULT '',
    UNIQUE (source_id, path)
) STRICT;
INSERT INTO files VALUES(1,1,'/srv/logs/log.jsonl',352,1798900361926464992,352,3,'{"format":"openai-chat"}','7df0a3a022bc6dbac1ff413b0b78575b5f0c6aecabdfb7c83a437e6cf284769d','{}','openai-chat',0,'',11077708,1798900361926464992,0,'',0,1,9,1,'');
CREATE TABLE problems (
    file_id INTEGER NOT NULL REFERENCES files,
    line INTEGER NOT NULL,
    message TEXT NOT NULL
) STRICT;
CREATE TABLE sightings (
    key BLOB NOT NULL,
    request_id TEXT NOT NULL,
    format TEXT NOT NULL,
    time INTEGER NOT NULL,
    time_origin INTEGER NOT NULL,
    counted_at INTEGER NOT NULL,
    logged_labels INTEGER NOT NULL,
    default_labels INTEGER NOT NULL,
    service_tier TEXT NOT NULL,
    default_tier TEXT NOT NULL,
    region TEXT NOT NULL,
    completeness INTEGER NOT NULL,
    finished INTEGER NOT NULL,
    input INTEGER NOT NULL,
    cache_read INTEGER NOT NULL,
    cache_write_5m INTEGER NOT NULL,
    cache_write_1h INTEGER NOT NULL,
    output INTEGER NOT NULL,
    audio_input INTEGER NOT NULL,
    audio_cache_read INTEGER NOT NULL,
    audio_output INTEGER NOT NULL,
    image_input INTEGER NOT NULL,
    image_output INTEGER NOT NULL,
    web_searches INTEGER NOT NULL,
    file_searches INTEGER NOT NULL,
    reasoning INTEGER,
    reported_cost INTEGER,
    usage_json TEXT NOT NULL,

    is_alias INTEGER NOT NULL
, reported_billed INTEGER, request_count INTEGER NOT NULL DEFAULT 1, version INTEGER NOT NULL DEFAULT 0, line INTEGER NOT NULL DEFAULT 0, doubt TEXT NOT NULL DEFAULT '', extent INTEGER NOT NULL DEFAULT 0, row_kind INTEGER NOT NULL DEFAULT 0, revision INTEGER NOT NULL DEFAULT 0, lineage INTEGER NOT NULL DEFAULT 0, tags TEXT, default_tags TEXT) STRICT;
CREATE TABLE zones (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    fingerprint TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    added INTEGER NOT NULL
) STRICT;
INSERT INTO zones VALUES(1,'43d2636b5cd1d1855e7bdbdd97a0ba41','Etc/UTC',1798900362044);
CREATE TABLE rollups (
    grain INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    labels INTEGER NOT NULL,
    requests INTEGER NOT NULL,
    unpriced INTEGER NOT NULL,
    incomplete INTEGER NOT NULL,
    undated INTEGER NOT NULL,
    input INTEGER NOT NULL,
    cache_read INTEGER NOT NULL,
    cache_write INTEGER NOT NULL,
    output INTEGER NOT NULL,
    reasoning INTEGER NOT NULL,
    reasoning_base INTEGER NOT NULL,
    cost_micro INTEGER NOT NULL, cost_rest INTEGER NOT NULL,
    billed_micro INTEGER NOT NULL, billed_rest INTEGER NOT NULL,
    input_cost_micro INTEGER NOT NULL, input_cost_rest INTEGER NOT NULL,
    cache_read_cost_micro INTEGER NOT NULL, cache_read_cost_rest INTEGER NOT NULL,
    cache_write_cost_micro INTEGER NOT NULL, cache_write_cost_rest INTEGER NOT NULL,
    output_cost_micro INTEGER NOT NULL, output_cost_rest INTEGER NOT NULL,
    fee_cost_micro INTEGER NOT NULL, fee_cost_rest INTEGER NOT NULL,
    reasoning_cost_micro INTEGER NOT NULL, reasoning_cost_rest INTEGER NOT NULL,
    cache_saving_micro INTEGER NOT NULL, cache_saving_rest INTEGER NOT NULL, unbilled INTEGER NOT NULL DEFAULT 0, discount_micro INTEGER NOT NULL DEFAULT 0, discount_rest INTEGER NOT NULL DEFAULT 0, rebate_micro INTEGER NOT NULL DEFAULT 0, rebate_rest INTEGER NOT NULL DEFAULT 0, doubtful INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (grain, slot, labels)
) STRICT, WITHOUT ROWID;
INSERT INTO rollups VALUES(-2,20517,1,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-2,20517,4,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,20517,1,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,20517,4,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969680,6,2,0,0,0,1000000,0,0,0,0,0,2000000,0,2000000,0,2000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,1,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,4,1,0,0,0,500000,0,0,0,0,0,1000000,0,1000000,0,1000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
CREATE TABLE accounts (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    name TEXT NOT NULL UNIQUE,
    address TEXT NOT NULL,
    postpaid INTEGER NOT NULL,
    closed INTEGER NOT NULL,
    warn_below INTEGER
) STRICT;
INSERT INTO accounts VALUES(1,'acme','',1,0,NULL);
INSERT INTO accounts VALUES(2,'plain','',1,0,NULL);
CREATE TABLE billing_plans (
    account_id INTEGER NOT NULL REFERENCES accounts,
    starts INTEGER NOT NULL,
    internal INTEGER NOT NULL,
    markup INTEGER, -- in ten-thousandths
    cards TEXT NOT NULL, marks_up_cost INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (account_id, starts)
) STRICT;
INSERT INTO billing_plans VALUES(1,-9223372036854775808,0,NULL,'[]',0);
INSERT INTO billing_plans VALUES(2,-9223372036854775808,0,NULL,'[]',0);
CREATE TABLE account_rules (
    label TEXT NOT NULL,
    value TEXT NOT NULL,
    account_id INTEGER NOT NULL REFERENCES accounts,
    PRIMARY KEY (label, value)
) STRICT;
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
INSERT INTO ledger VALUES(1,1,'usage',1772712000000,1798900362108,-1000000000000,'chatcmpl-acme','gpt-4.1',NULL,X'3e3b4ba8ffa4c365b0311b4b5610dd4d',0,0);
INSERT INTO ledger VALUES(2,2,'usage',1772712000000,1798900362156,-1000000000000,'chatcmpl-plain','gpt-4.1',NULL,X'5b255583c61538c12fc485cea04a21c4',0,0);
CREATE TABLE debit_days (
    account_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    entries INTEGER NOT NULL,
    amount_micro INTEGER NOT NULL,
    amount_rest INTEGER NOT NULL,
    PRIMARY KEY (account_id, day)
) STRICT, WITHOUT ROWID;
INSERT INTO debit_days VALUES(1,20517,1,-1000000,0);
INSERT INTO debit_days VALUES(2,20517,1,-1000000,0);
CREATE TABLE invoices (
    id INTEGER PRIMARY KEY,
    number TEXT NOT NULL UNIQUE,
    account_id INTEGER NOT NULL,
    month TEXT NOT NULL,
    voids INTEGER UNIQUE REFERENCES invoices,
    total TEXT NOT NULL,
    amount_due TEXT NOT NULL,
    last_entry INTEGER NOT NULL -- of the ledger, when it was issued
, series TEXT NOT NULL DEFAULT '') STRICT;
INSERT INTO invoices VALUES(1,'MB-822B33AD-2027-0001',1,'2026-03',NULL,'1','1',2,'822B33AD');
INSERT INTO invoices VALUES(2,'MB-2027-0001',2,'2026-03',NULL,'1','1',2,'');
CREATE TABLE invoice_files (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    form TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (invoice_id, form)
) STRICT;
INSERT INTO invoice_files VALUES(1,'json',X'7b0a20202020226163636f756e74223a202261636d65222c0a20202020226163636f756e745f61646472657373223a206e756c6c2c0a2020202022616d6f756e745f6475655f757364223a202231222c0a20202020226279223a20226d6f64656c222c0a2020202022636c6f73696e675f62616c616e63655f757364223a20222d31222c0a2020202022637265646974735f757364223a202230222c0a2020202022646f75627466756c5f7265717565737473223a20302c0a202020202265786163745f746f74616c5f757364223a202231222c0a2020202022696e636f6d706c6574655f7265717565737473223a20302c0a202020202269737375655f64617465223a2022323032372d30312d3032222c0a2020202022697373756572223a206e756c6c2c0a20202020226973737565725f61646472657373223a206e756c6c2c0a20202020226c696e6573223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a2020202020202020202020202265786163745f757364223a202231222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203530303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a2022696e707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a202232220a20202020202020207d0a202020205d2c0a20202020226d6f6e7468223a2022323032362d3033222c0a20202020226e6f746573223a205b0a202020205d2c0a20202020226e756d626572223a20224d422d38323242333341442d323032372d30303031222c0a20202020226f70656e696e675f62616c616e63655f757364223a202230222c0a2020202022706572696f645f656e64223a2022323032362d30332d3331222c0a2020202022706572696f645f7374617274223a2022323032362d30332d3031222c0a20202020227265717565737473223a20312c0a20202020227365636f6e645f63757272656e6379223a206e756c6c2c0a20202020227365636f6e645f726174655f757364223a206e756c6c2c0a20202020227365636f6e645f746f74616c223a206e756c6c2c0a2020202022737461747573223a2022697373756564222c0a2020202022737562746f74616c73223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f6e7468223a2022323032362d3033220a20202020202020207d0a202020205d2c0a202020202274696d657a6f6e65223a2022555443222c0a2020202022746f74616c5f757364223a202231222c0a2020202022756e7072696365645f7265717565737473223a20302c0a2020202022766f696473223a206e756c6c0a7d0a');
INSERT INTO invoice_files VALUES(1,'csv',X'696e766f6963655f6e756d6265722c69737375655f646174652c6973737565722c6163636f756e742c706572696f645f73746172742c706572696f645f656e642c70726f76696465722c6d6f64656c2c6c6162656c2c746f6b656e5f6b696e642c7175616e746974792c756e69745f70726963655f7065725f6d696c6c696f6e2c616d6f756e742c63757272656e63790d0a4d422d38323242333341442d323032372d303030312c323032372d30312d30322c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c696e7075742c3530303030302c322c312e30302c5553440d0a');
INSERT INTO invoice_files VALUES(1,'semicolon_csv',X'696e766f6963655f6e756d6265723b69737375655f646174653b6973737565723b6163636f756e743b706572696f645f73746172743b706572696f645f656e643b70726f76696465723b6d6f64656c3b6c6162656c3b746f6b656e5f6b696e643b7175616e746974793b756e69745f70726963655f7065725f6d696c6c696f6e3b616d6f756e743b63757272656e63790d0a4d422d38323242333341442d323032372d303030313b323032372d30312d30323b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b696e7075743b3530303030303b323b312c30303b5553440d0a');
INSERT INTO invoice_files VALUES(2,'json',X'7b0a20202020226163636f756e74223a2022706c61696e222c0a20202020226163636f756e745f61646472657373223a206e756c6c2c0a2020202022616d6f756e745f6475655f757364223a202231222c0a20202020226279223a20226d6f64656c222c0a2020202022636c6f73696e675f62616c616e63655f757364223a20222d31222c0a2020202022637265646974735f757364223a202230222c0a2020202022646f75627466756c5f7265717565737473223a20302c0a202020202265786163745f746f74616c5f757364223a202231222c0a2020202022696e636f6d706c6574655f7265717565737473223a20302c0a202020202269737375655f64617465223a2022323032372d30312d3032222c0a2020202022697373756572223a206e756c6c2c0a20202020226973737565725f61646472657373223a206e756c6c2c0a20202020226c696e6573223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a2020202020202020202020202265786163745f757364223a202231222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203530303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a2022696e707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a202232220a20202020202020207d0a202020205d2c0a20202020226d6f6e7468223a2022323032362d3033222c0a20202020226e6f746573223a205b0a202020205d2c0a20202020226e756d626572223a20224d422d323032372d30303031222c0a20202020226f70656e696e675f62616c616e63655f757364223a202230222c0a2020202022706572696f645f656e64223a2022323032362d30332d3331222c0a2020202022706572696f645f7374617274223a2022323032362d30332d3031222c0a20202020227265717565737473223a20312c0a20202020227365636f6e645f63757272656e6379223a206e756c6c2c0a20202020227365636f6e645f726174655f757364223a206e756c6c2c0a20202020227365636f6e645f746f74616c223a206e756c6c2c0a2020202022737461747573223a2022697373756564222c0a2020202022737562746f74616c73223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f6e7468223a2022323032362d3033220a20202020202020207d0a202020205d2c0a202020202274696d657a6f6e65223a2022555443222c0a2020202022746f74616c5f757364223a202231222c0a2020202022756e7072696365645f7265717565737473223a20302c0a2020202022766f696473223a206e756c6c0a7d0a');
INSERT INTO invoice_files VALUES(2,'csv',X'696e766f6963655f6e756d6265722c69737375655f646174652c6973737565722c6163636f756e742c706572696f645f73746172742c706572696f645f656e642c70726f76696465722c6d6f64656c2c6c6162656c2c746f6b656e5f6b696e642c7175616e746974792c756e69745f70726963655f7065725f6d696c6c696f6e2c616d6f756e742c63757272656e63790d0a4d422d323032372d303030312c323032372d30312d30322c2c706c61696e2c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c696e7075742c3530303030302c322c312e30302c5553440d0a');
INSERT INTO invoice_files VALUES(2,'semicolon_csv',X'696e766f6963655f6e756d6265723b69737375655f646174653b6973737565723b6163636f756e743b706572696f645f73746172743b706572696f645f656e643b70726f76696465723b6d6f64656c3b6c6162656c3b746f6b656e5f6b696e643b7175616e746974793b756e69745f70726963655f7065725f6d696c6c696f6e3b616d6f756e743b63757272656e63790d0a4d422d323032372d303030313b323032372d30312d30323b3b706c61696e3b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b696e7075743b3530303030303b323b312c30303b5553440d0a');
CREATE TABLE invoiced_months (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    month TEXT NOT NULL,
    amount TEXT NOT NULL,
    unlogged TEXT NOT NULL, -- the part of the amount that was not in the logs
    unpriced INTEGER NOT NULL, -- how many of the month's requests had no price then
    charges TEXT NOT NULL, -- JSON: by day, labels, kind and unit price
    PRIMARY KEY (invoice_id, month)
) STRICT;
INSERT INTO invoiced_months VALUES(1,'2026-03','1','0',0,'[{"day":"2026-03-05","kind":"input","quantity":500000,"amount":1,"unit_price":2,"provider":"openai","model":"gpt-4.1","source":"logs","account":"acme"}]');
INSERT INTO invoiced_months VALUES(2,'2026-03','1','0',0,'[{"day":"2026-03-05","kind":"input","quantity":500000,"amount":1,"unit_price":2,"provider":"openai","model":"gpt-4.1","source":"logs","account":"plain"}]');
CREATE TABLE invoiced_reports (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    month TEXT NOT NULL,
    source TEXT NOT NULL,
    project TEXT NOT NULL,
    PRIMARY KEY (invoice_id, month, source, project)
) STRICT;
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
CREATE TABLE stated_entries (
    account_id INTEGER NOT NULL REFERENCES accounts,
    id TEXT NOT NULL,
    time INTEGER NOT NULL,
    amount INTEGER NOT NULL,
    ref TEXT NOT NULL,
    key BLOB,
    PRIMARY KEY (account_id, id)
) STRICT;
CREATE TABLE reported_days (
    day INTEGER NOT NULL,
    provider TEXT NOT NULL,
    measure INTEGER NOT NULL, -- 0 tokens, 1 cost
    source_id INTEGER NOT NULL REFERENCES sources,
    origin TEXT NOT NULL, -- the file, or '' for a connection
    totals TEXT NOT NULL, -- JSON
    PRIMARY KEY (day, provider, measure, source_id, origin)
) STRICT;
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
, remote TEXT NOT NULL DEFAULT '') STRICT;
CREATE TABLE provider_balances (
    source_id INTEGER NOT NULL REFERENCES sources,
    currency TEXT NOT NULL,
    amount TEXT NOT NULL,
    since INTEGER NOT NULL
) STRICT;
CREATE TABLE feed_cards (model TEXT PRIMARY KEY, cards TEXT NOT NULL) STRICT;
CREATE TABLE request_keys (id INTEGER PRIMARY KEY, entries BLOB NOT NULL) STRICT;
INSERT INTO request_keys VALUES(62,X'01000000f0a84b3b');
INSERT INTO request_keys VALUES(91,X'02000000c0835525');
CREATE TABLE debit_keys (id INTEGER PRIMARY KEY, entries BLOB NOT NULL) STRICT;
INSERT INTO debit_keys VALUES(62,X'01000000f0a84b3b');
INSERT INTO debit_keys VALUES(91,X'02000000c0835525');
CREATE TABLE budgets (
    name TEXT PRIMARY KEY,
    terms TEXT NOT NULL, -- JSON: core/insights/budget.cpp
    notified TEXT NOT NULL -- JSON: the last period and threshold that the user was told of
) STRICT;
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
, doubt TEXT NOT NULL DEFAULT '', extent INTEGER NOT NULL DEFAULT 0, row_kind INTEGER NOT NULL DEFAULT 0, revision INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO request_traits VALUES(1,'{"prompt_tokens":$i,"completion_tokens":0}','92b7db22cf57a9cc','',1,0,0,'openai-chat',0,'','','',2,1,'',0,0,9);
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
, request_count INTEGER NOT NULL DEFAULT 1, version INTEGER NOT NULL DEFAULT 0, line INTEGER NOT NULL DEFAULT 0, is_rest INTEGER NOT NULL DEFAULT 0, tags TEXT, default_tags TEXT) STRICT;
INSERT INTO requests VALUES(1,1772712000000,1,1,500000,0,0,0,0,NULL,1000000000000,1000000000000,X'80c0a8ca9a3a',1,X'3e3b4ba8ffa4c365b0311b4b5610dd4d','chatcmpl-acme',3,2,NULL,1,1,1,0,NULL,NULL);
INSERT INTO requests VALUES(2,1772712000000,4,2,500000,0,0,0,0,NULL,1000000000000,1000000000000,X'80c0a8ca9a3a',1,X'5b255583c61538c12fc485cea04a21c4','chatcmpl-plain',5,2,NULL,1,1,2,0,NULL,NULL);
CREATE TABLE account_keys (
    id INTEGER PRIMARY KEY,
    account_id INTEGER NOT NULL REFERENCES accounts,
    digest TEXT NOT NULL UNIQUE, -- SHA-256 of the key, which is not kept
    hint TEXT NOT NULL, -- its last characters
    name TEXT NOT NULL,
    created INTEGER NOT NULL,
    revoked INTEGER
, can_report INTEGER NOT NULL DEFAULT 0, per_minute INTEGER, expires INTEGER, models TEXT, budget INTEGER, is_budget_monthly INTEGER NOT NULL DEFAULT 0) STRICT;
INSERT INTO account_keys VALUES(1,1,'ba9b12afe7d298e3acf46488667e6ba1628c8f7f6842d54b56b81f01724a824a','2103','',1798900362204,NULL,0,NULL,NULL,NULL,NULL,0);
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
CREATE TABLE stripe_refunds (
    id TEXT PRIMARY KEY,
    payment TEXT NOT NULL,
    amount INTEGER NOT NULL,
    has_failed INTEGER NOT NULL
) STRICT;
CREATE TABLE invoice_seals (
    invoice_id INTEGER NOT NULL,
    form TEXT NOT NULL, -- a file's, or '' for the figures
    digest TEXT NOT NULL,
    PRIMARY KEY (invoice_id, form)
) STRICT;
INSERT INTO invoice_seals VALUES(1,'','e7cd8c0f38b8f6d2ae28019fa46a91f096d851a869f33beae1aa87017629cccf');
INSERT INTO invoice_seals VALUES(1,'json','c7177d10e4af77519b263114c199ef1ead0f19f466239cd382e419c969ac8e18');
INSERT INTO invoice_seals VALUES(1,'csv','f88c225099fca0b673b0955a852ab0b775d84b4b14844d6e6c9136592123b039');
INSERT INTO invoice_seals VALUES(1,'semicolon_csv','a53f65bc9c28c619a93cd37aea62b70acbb0ab99bb098ea036aaac3256a07de6');
INSERT INTO invoice_seals VALUES(2,'','a29f3168d8d0a0bfee3e186c66ec460fa5812aa3e91270b6f5c2a98bfb460ae1');
INSERT INTO invoice_seals VALUES(2,'json','252a0d9fbb52cd2a0397413556608bb4b83fac34c7686167586ef17ef33f7eb0');
INSERT INTO invoice_seals VALUES(2,'csv','9e450326448ea04697b212b96573db6138461fd3fdb974cc4156cb61d126ab93');
INSERT INTO invoice_seals VALUES(2,'semicolon_csv','ec5f1ccc82a7b44759b9248bf30e95819ae544226f5633741a0df3cb06f66cfc');
CREATE TABLE team (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    membership TEXT NOT NULL, -- JSON: core/team/membership.cpp
    is_sharing INTEGER NOT NULL DEFAULT 0, -- a push has begun
    pushed_up_to INTEGER NOT NULL DEFAULT 0, -- the id of a request
    batches INTEGER NOT NULL DEFAULT 0, -- the server's count for this book, which a restored backup lowers
    token TEXT NOT NULL DEFAULT '', -- each push gives the server a new one, so a copy of this book is noticed
    next_token TEXT NOT NULL DEFAULT '', -- the server may have this already
    pushed_at INTEGER,
    fault TEXT NOT NULL DEFAULT '' -- why the last push failed
) STRICT;
CREATE TABLE team_changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    key BLOB NOT NULL,
    last_request INTEGER -- the highest id that a deletion left, since those above it are given out again
) STRICT;
CREATE TABLE pulled_days (
    grain INTEGER NOT NULL REFERENCES zones ON DELETE CASCADE,
    day INTEGER NOT NULL,
    stamp TEXT NOT NULL,
    PRIMARY KEY (grain, day)
) STRICT, WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS "user_cards" (
    model TEXT NOT NULL,
    starts TEXT NOT NULL,
    provider TEXT NOT NULL,
    card TEXT NOT NULL,
    PRIMARY KEY (model, starts, provider)
) STRICT;
CREATE TABLE IF NOT EXISTS "label_sets" (
    id INTEGER PRIMARY KEY,
    source_id INTEGER NOT NULL REFERENCES sources,
    provider TEXT NOT NULL,
    model TEXT NOT NULL,
    account TEXT NOT NULL,
    org TEXT NOT NULL,
    project TEXT NOT NULL,
    environment TEXT NOT NULL,
    feature TEXT NOT NULL,
    session TEXT NOT NULL,
    payment TEXT NOT NULL, -- 'plan' or 'spend' where the provider tells; otherwise empty, and the source decides
    UNIQUE (session, model, source_id, provider, account, org, project, environment, feature, payment)
) STRICT;
INSERT INTO label_sets VALUES(1,1,'openai','gpt-4.1','acme','','','','','','');
INSERT INTO label_sets VALUES(2,1,'','','','','','','','','');
INSERT INTO label_sets VALUES(3,1,'','gpt-4.1','acme','','','','','','');
INSERT INTO label_sets VALUES(4,1,'openai','gpt-4.1','plain','','','','','','');
INSERT INTO label_sets VALUES(5,1,'','gpt-4.1','plain','','','','','','');
INSERT INTO label_sets VALUES(6,1,'openai','gpt-4.1','','','','','','','');
CREATE TABLE file_versions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    source_id INTEGER NOT NULL REFERENCES sources,
    path TEXT NOT NULL,
    archive INTEGER NOT NULL DEFAULT 0, -- the version that it is a member of
    saved_at INTEGER NOT NULL, -- nanoseconds
    is_finished INTEGER NOT NULL DEFAULT 0,
    table_format TEXT NOT NULL DEFAULT '', -- empty for a log
    has_rejected INTEGER NOT NULL DEFAULT 0,
    remnant INTEGER NOT NULL DEFAULT 0, -- core/book/version_comparison.h
    is_no_copy INTEGER NOT NULL DEFAULT 0, -- the user says so, although an earlier file had its rows
    first_written INTEGER NOT NULL DEFAULT 0, -- the span of its rows, in milliseconds of their own clock
    last_written INTEGER NOT NULL DEFAULT 0,
    digest BLOB, -- of its rows
    rows BLOB -- core/book/versions/version_table.cpp. NULL if it has none, or a later version has taken its place.
) STRICT;
INSERT INTO file_versions VALUES(1,1,'/srv/logs/log.jsonl',0,1798900361926464992,1,'',0,0,0,0,0,NULL,NULL);
CREATE TABLE version_pairs (
    older INTEGER NOT NULL REFERENCES file_versions ON DELETE CASCADE,
    newer INTEGER NOT NULL REFERENCES file_versions ON DELETE CASCADE,
    kinship INTEGER NOT NULL,
    answer INTEGER NOT NULL,
    first_written INTEGER NOT NULL, -- what the newer spans
    last_written INTEGER NOT NULL,
    holds_older INTEGER NOT NULL,
    corrected INTEGER NOT NULL,
    added INTEGER NOT NULL,
    removed INTEGER NOT NULL,
    cost_change TEXT NOT NULL,
    rows_at_stake INTEGER NOT NULL,
    cost_at_stake TEXT NOT NULL,
    PRIMARY KEY (older, newer)
) STRICT;
CREATE TABLE waiting_recounts (
    source_id INTEGER PRIMARY KEY REFERENCES sources ON DELETE CASCADE,
    requests INTEGER NOT NULL,
    debit_change TEXT NOT NULL
) STRICT;
CREATE TABLE last_unplaced_request(id);
INSERT INTO last_unplaced_request VALUES(0);
CREATE TABLE team_recounts (
    key BLOB PRIMARY KEY,
    source_id INTEGER, -- whose recount it was, if that is known
    requests INTEGER NOT NULL DEFAULT 0, -- above 0 once a push has found that it changes the team's debits
    debit_change TEXT NOT NULL DEFAULT '0',
    is_accepted INTEGER NOT NULL DEFAULT 0
) STRICT, WITHOUT ROWID;
CREATE TABLE key_spend (
    key_id INTEGER NOT NULL,
    month TEXT NOT NULL,
    amount_micro INTEGER NOT NULL,
    amount_rest INTEGER NOT NULL,
    PRIMARY KEY (key_id, month)
) STRICT, WITHOUT ROWID;
CREATE TABLE held_calls (
    id TEXT PRIMARY KEY,
    key BLOB NOT NULL,
    account_id INTEGER NOT NULL,
    key_id INTEGER NOT NULL,
    time INTEGER NOT NULL,
    provider TEXT NOT NULL,
    model TEXT NOT NULL,
    hold INTEGER NOT NULL, -- picos, beyond what it was debited at first; 0 if its model has no price
    most_prompt INTEGER NOT NULL, -- tokens that its prompt can have beyond those that are known
    delivered INTEGER NOT NULL, -- bytes
    state INTEGER NOT NULL DEFAULT 0, -- 0 held; settled by 1 its provider's day, 2 the operator
    is_logged INTEGER NOT NULL DEFAULT 0, -- a log has its final counts, which win while they are in the book
    input INTEGER NOT NULL DEFAULT 0, -- these five are its share of that day, which its request has too
    cache_read INTEGER NOT NULL DEFAULT 0,
    cache_write_5m INTEGER NOT NULL DEFAULT 0,
    cache_write_1h INTEGER NOT NULL DEFAULT 0,
    output INTEGER NOT NULL DEFAULT 0
) STRICT, WITHOUT ROWID;
CREATE TABLE tag_keys (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    is_kept INTEGER NOT NULL DEFAULT 0,
    is_asked INTEGER NOT NULL DEFAULT 0, -- kept by the user, and not as a usual one
    is_dropped INTEGER NOT NULL DEFAULT 0,
    is_in_book INTEGER NOT NULL DEFAULT 0,
    is_shared INTEGER NOT NULL DEFAULT 0
) STRICT;
INSERT INTO tag_keys VALUES(1,'user',1,0,0,0,0);
INSERT INTO tag_keys VALUES(2,'customer',1,0,0,0,0);
INSERT INTO tag_keys VALUES(3,'team',1,0,0,0,0);
INSERT INTO tag_keys VALUES(4,'release',1,0,0,0,0);
INSERT INTO tag_keys VALUES(5,'branch',1,0,0,0,0);
CREATE TABLE session_notes (
    session TEXT NOT NULL,
    kind INTEGER NOT NULL,
    time INTEGER NOT NULL,
    source_id INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    text TEXT NOT NULL,
    tokens INTEGER NOT NULL,
    PRIMARY KEY (session, kind, time, source_id)
) STRICT, WITHOUT ROWID;
CREATE TABLE limit_readings (
    seen_at INTEGER NOT NULL,
    provider TEXT NOT NULL,
    name TEXT NOT NULL,
    window_minutes INTEGER NOT NULL,
    session TEXT NOT NULL,
    source_id INTEGER REFERENCES sources ON DELETE CASCADE, -- Null for a status line's.
    used_hundredths INTEGER NOT NULL,
    resets_at INTEGER NOT NULL,
    plan TEXT NOT NULL
) STRICT;
CREATE UNIQUE INDEX limit_readings_by_session
    ON limit_readings (session, provider, name, window_minutes, seen_at, ifnull(source_id, 0));
CREATE INDEX limit_readings_by_time ON limit_readings (seen_at);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('file_versions',1);
INSERT INTO sqlite_sequence VALUES('team_changes',0);
CREATE INDEX problems_by_file ON problems (file_id, line);
CREATE INDEX sightings_by_key ON sightings (key);
CREATE INDEX credits_by_account ON ledger (account_id) WHERE key IS NULL;
CREATE UNIQUE INDEX credits_by_ref ON ledger (ref) WHERE key IS NULL AND ref != '';
CREATE UNIQUE INDEX one_signup_bonus ON ledger (account_id) WHERE kind = 'signup_bonus';
CREATE TRIGGER ledger_is_never_updated BEFORE UPDATE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
CREATE TRIGGER ledger_is_never_deleted BEFORE DELETE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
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
CREATE INDEX stated_debits ON stated_entries (key) WHERE key IS NOT NULL;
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
CREATE INDEX traits_by_shape ON request_traits (usage_shape, card_version, ordinal);
CREATE INDEX requests_by_time ON requests (time);
CREATE INDEX unpriced_requests ON requests (time) WHERE cost IS NULL;
CREATE UNIQUE INDEX debits_by_time ON ledger (account_id, time, key, ordinal, revision) WHERE key IS NOT NULL;
CREATE TRIGGER ledger_is_never_replaced BEFORE INSERT ON ledger
WHEN NEW.id != -1 AND NEW.id <= (SELECT max(id) FROM ledger)
  OR NEW.key IS NOT NULL AND EXISTS (
         SELECT 1 FROM ledger WHERE account_id = NEW.account_id AND time = NEW.time AND key = NEW.key
                                AND ordinal = NEW.ordinal AND revision = NEW.revision)
  OR NEW.key IS NULL AND EXISTS (SELECT 1 FROM ledger WHERE key IS NULL AND ref != '' AND ref = NEW.ref)
  OR NEW.kind = 'signup_bonus' AND EXISTS (
         SELECT 1 FROM ledger WHERE kind = 'signup_bonus' AND account_id = NEW.account_id)
BEGIN SELECT raise(ABORT, 'the ledger is append-only, and has this entry already'); END;
CREATE INDEX refunds_by_payment ON stripe_refunds (payment);
CREATE VIEW metered_requests AS SELECT id AS meter_request_id, lower(hex(key)) AS event_id FROM metered_calls;
CREATE TRIGGER note_changed_request AFTER DELETE ON requests WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key, last_request) VALUES (OLD.key, (SELECT ifnull(max(id), 0) FROM requests)); END;
CREATE TRIGGER note_new_sighting AFTER INSERT ON sightings WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key) VALUES (NEW.key); END;
CREATE TRIGGER note_lost_sighting AFTER DELETE ON sightings WHEN (SELECT is_sharing FROM team)
BEGIN INSERT INTO team_changes (key) VALUES (OLD.key); END;
CREATE TRIGGER note_changed_source AFTER UPDATE OF name, subscription ON sources
WHEN (SELECT is_sharing FROM team) AND (OLD.name, OLD.subscription) != (NEW.name, NEW.subscription)
BEGIN
    INSERT INTO team_changes (key)
    SELECT key FROM requests WHERE logged_labels IN (SELECT id FROM label_sets WHERE source_id = NEW.id) UNION
    SELECT key FROM sightings WHERE logged_labels IN (SELECT id FROM label_sets WHERE source_id = NEW.id);
END;
CREATE INDEX versions_by_path ON file_versions (path);
CREATE INDEX versions_by_archive ON file_versions (archive) WHERE archive != 0;
CREATE INDEX versions_by_digest ON file_versions (digest) WHERE digest IS NOT NULL;
CREATE INDEX tables_by_span ON file_versions (last_written, first_written) WHERE table_format != '';
CREATE INDEX pairs_by_newer ON version_pairs (newer);
CREATE INDEX session_rests ON requests (logged_labels) WHERE is_rest;
CREATE INDEX rows_by_version ON sightings (version) WHERE row_kind != 0;
CREATE INDEX session_sums ON sightings (logged_labels) WHERE extent IN (2, 3);
CREATE INDEX holds_by_request ON held_calls (key);
CREATE INDEX holds_by_account ON held_calls (account_id, hold) WHERE state = 0 AND NOT is_logged;
CREATE INDEX held_calls_by_key ON held_calls (key_id, time);
CREATE TRIGGER settle_held_call AFTER INSERT ON sightings WHEN NEW.completeness = 2 AND NEW.format != 'ingest'
BEGIN UPDATE held_calls SET is_logged = 1 WHERE key = NEW.key; END;
CREATE TRIGGER hold_call_again AFTER DELETE ON sightings WHEN OLD.completeness = 2
BEGIN UPDATE held_calls SET is_logged = 0 WHERE key = OLD.key; END;
CREATE INDEX requests_of_accounts ON requests (account_id) WHERE account_id > 0;
CREATE INDEX entries_of_accounts ON ledger (account_id) WHERE account_id > 0;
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
COMMIT;
