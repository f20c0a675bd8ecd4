-- A book as the release with format 2 wrote it. Never change this file.
PRAGMA application_id = 1297367627;
PRAGMA user_version = 2;
PRAGMA journal_mode = WAL;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
INSERT INTO settings VALUES('cards_tried','ae39417e4647780a09b6e2f8b82be49b');
CREATE TABLE rate_cards (version TEXT PRIMARY KEY, card TEXT NOT NULL) STRICT;
INSERT INTO rate_cards VALUES('92b7db22cf57a9cc','{"checked":"2026-10-15","context_tokens":1000000,"fees":{"file_search":"2.5","web_search":"10"},"model":"gpt-4.1","prompt":{"cache_minimum":1024,"cache_step":128,"tokenizer":"o200k"},"provider":"openai","rates":{"cache_read":"0.5","cache_write":"2","input":"2","output":"8"},"service_tiers":{"batch":{"rates":{"cache_read":"0.5","cache_write":"1","input":"1","output":"4"}},"fast":"1.75","priority":"1.75"},"source":"genai-prices 0.1.13, after developers.openai.com/api/docs/pricing"}');
INSERT INTO rate_cards VALUES('32301f2fb7ef18ca','{"checked":"2026-10-15","context_tokens":200000,"model":"o1","prompt":{"cache_minimum":1024,"cache_step":128,"tokenizer":"o200k"},"provider":"openai","rates":{"cache_read":"7.5","cache_write":"15","input":"15","output":"60"},"service_tiers":{"batch":{"rates":{"cache_read":"7.5","cache_write":"7.5","input":"7.5","output":"30"}}},"source":"genai-prices 0.1.13, after developers.openai.com/api/docs/pricing"}');
INSERT INTO rate_cards VALUES('a4d58a46c0749b63','{"aliases":["claude-sonnet-4.5","claude-4.5-sonnet","claude-4-5-sonnet"],"checked":"2026-10-15","context_tokens":200000,"fees":{"web_search":"10"},"long_context":{"above":200000,"rates":{"cache_read":"0.6","cache_write":"7.5","cache_write_1h":"12","input":"6","output":"22.5"}},"model":"claude-sonnet-4-5","prompt":{"cache_minimum":1024,"forced_tool_prompt":588,"tokenizer":"claude","tool_prompt":496},"provider":"anthropic","rates":{"cache_read":"0.3","cache_write":"3.75","cache_write_1h":"6","input":"3","output":"15"},"regions":{"regional":"1.1"},"service_tiers":{"batch":"0.5"},"source":"genai-prices 0.1.13, after platform.claude.com/docs/en/about-claude/pricing"}');
CREATE TABLE user_cards (
    model TEXT NOT NULL,
    starts TEXT NOT NULL,
    card TEXT NOT NULL,
    PRIMARY KEY (model, starts)
) STRICT;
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
INSERT INTO sources VALUES(1,'/srv/logs/api','api','',0,0,'{}',1798192178064);
INSERT INTO sources VALUES(2,'/srv/logs/copy','copy','',0,0,'{}',1798192178063);
INSERT INTO sources VALUES(3,'/srv/logs/plan','plan','',0,1,'{}',1798192178104);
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
    warning TEXT NOT NULL,
    UNIQUE (source_id, path)
) STRICT;
INSERT INTO files VALUES(1,2,'/srv/logs/copy/a.jsonl',221,1798192177950119180,221,2,'{"format":"openai-chat"}','583486693a11c1d76aefc7bac2793112','2{}','openai-chat',0,'');
INSERT INTO files VALUES(2,1,'/srv/logs/api/a.jsonl',1156,1798192177944260263,1156,9,'{"format":"openai-chat"}','a63225abec6c767474130f6d0985576b','2{}','openai-chat',1,'');
INSERT INTO files VALUES(3,3,'/srv/logs/plan/s1.jsonl',403,1798192177950119180,403,2,'{"format":"claude-code"}','4eb18e6514dd0c36b3fcae37ea80b844','2{}','claude-code',0,'');
CREATE TABLE problems (
    file_id INTEGER NOT NULL REFERENCES files,
    line INTEGER NOT NULL,
    message TEXT NOT NULL
) STRICT;
INSERT INTO problems VALUES(2,8,'not valid JSON: unexpected text at column 2');
CREATE TABLE label_sets (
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
    UNIQUE (session, model, source_id, provider, account, org, project, environment, feature)
) STRICT;
INSERT INTO label_sets VALUES(1,2,'openai','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(2,2,'','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(3,2,'','','','','','','','');
INSERT INTO label_sets VALUES(4,2,'openai','gpt-4.1','','','','','','');
INSERT INTO label_sets VALUES(5,2,'openai','gpt-4.1','acme','','','','','');
INSERT INTO label_sets VALUES(6,1,'','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(7,1,'','','','','','','','');
INSERT INTO label_sets VALUES(8,1,'openai','o1','acme','','','','','');
INSERT INTO label_sets VALUES(9,1,'','o1','acme','','','','','');
INSERT INTO label_sets VALUES(10,1,'openai','o1','','','','','','');
INSERT INTO label_sets VALUES(11,1,'','gpt-4.1','','','','','','');
INSERT INTO label_sets VALUES(12,1,'openai','gpt-4.1','','','','','','');
INSERT INTO label_sets VALUES(13,1,'openrouter','some/model','','','','','','');
INSERT INTO label_sets VALUES(14,1,'','unknown-model','','','lab','','','');
INSERT INTO label_sets VALUES(15,1,'','unknown-model','','','','','','');
INSERT INTO label_sets VALUES(16,1,'openai','gpt-4.1','acme','','','','','');
INSERT INTO label_sets VALUES(17,1,'','gpt-4.1','acme','','','','','');
INSERT INTO label_sets VALUES(18,3,'anthropic','claude-sonnet-4-5','','','shop','','','s1');
INSERT INTO label_sets VALUES(19,3,'','claude-sonnet-4-5','','','shop','','','s1');
INSERT INTO label_sets VALUES(20,3,'','','','','','','','');
INSERT INTO label_sets VALUES(21,3,'anthropic','claude-sonnet-4-5','','','shop','','','');
INSERT INTO label_sets VALUES(22,3,'anthropic','claude-sonnet-4-5','','','','','','');
CREATE TABLE requests (
    id INTEGER PRIMARY KEY,
    key BLOB NOT NULL,
    request_id TEXT NOT NULL,
    format TEXT NOT NULL,
    time INTEGER NOT NULL,
    time_origin INTEGER NOT NULL, -- 0 recorded, 1 given at import, 2 the file's
    counted_at INTEGER NOT NULL,
    logged_labels INTEGER NOT NULL,
    default_labels INTEGER NOT NULL,
    service_tier TEXT NOT NULL,
    default_tier TEXT NOT NULL,
    region TEXT NOT NULL,
    completeness INTEGER NOT NULL, -- 0 no counts, 1 partial, 2 final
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

    ordinal INTEGER NOT NULL, -- above 0 where a relay gave several requests one id
    labels INTEGER NOT NULL,
    price_basis INTEGER NOT NULL, -- 0 unpriced, 1 a card, 2 reported, 3 nothing used
    card_version TEXT NOT NULL,
    unpriced_reason TEXT NOT NULL,
    cost INTEGER NOT NULL,
    input_cost INTEGER NOT NULL,
    cache_read_cost INTEGER NOT NULL,
    cache_write_cost INTEGER NOT NULL,
    output_cost INTEGER NOT NULL,
    fee_cost INTEGER NOT NULL,
    reasoning_cost INTEGER NOT NULL,
    cache_saving INTEGER NOT NULL, account_id INTEGER NOT NULL DEFAULT 0, billed INTEGER, joined_after INTEGER NOT NULL DEFAULT 0, reported_billed INTEGER,
    UNIQUE (key, ordinal)
) STRICT;
INSERT INTO requests VALUES(1,X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772712000000,0,1772712000000,2,3,'','','',2,1,600000,400000,0,0,100000,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000000,"completion_tokens":100000,"prompt_tokens_details":{"cached_tokens":400000}}',0,1,1,'92b7db22cf57a9cc','',2200000000000,1200000000000,200000000000,0,800000000000,0,0,600000000000,1,4400000000000,0,NULL);
INSERT INTO requests VALUES(2,X'd5526a1ac886f8d5f86c054ea34d4a6a','b','openai-chat',1772712000000,0,1772712000000,9,7,'','','',2,1,100000,0,0,0,50000,0,0,0,0,0,0,0,40000,NULL,'{"prompt_tokens":100000,"completion_tokens":50000,"completion_tokens_details":{"reasoning_tokens":40000}}',0,8,1,'32301f2fb7ef18ca','',4500000000000,1500000000000,0,0,3000000000000,0,2400000000000,0,1,9000000000000,0,NULL);
INSERT INTO requests VALUES(3,X'64f4ec9641a06eca4623e96b1e543ae3','relay','openai-chat',1772712000000,0,1772712000000,11,7,'','','',2,1,250000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":250000,"completion_tokens":0}',0,12,1,'92b7db22cf57a9cc','',500000000000,500000000000,0,0,0,0,0,0,0,NULL,0,NULL);
INSERT INTO requests VALUES(4,X'64f4ec9641a06eca4623e96b1e543ae3','relay','openai-chat',1772712000000,0,1772712000000,11,7,'','','',2,1,500000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":500000,"completion_tokens":0}',1,12,1,'92b7db22cf57a9cc','',1000000000000,1000000000000,0,0,0,0,0,0,0,NULL,0,NULL);
INSERT INTO requests VALUES(5,X'ff5b14c92d5b09d5acc58eb322d13d7e','gen-1','openai-chat',1772712000000,0,1772712000000,13,7,'','','',2,1,10,0,0,0,2,0,0,0,0,0,0,0,NULL,125000000000,'{"prompt_tokens":10,"completion_tokens":2,"cost":0.125}',0,13,2,'','',125000000000,0,0,0,0,0,0,0,0,NULL,0,NULL);
INSERT INTO requests VALUES(6,X'a8ecb3f41fb0e27b9f1cf17e3722507d','u','openai-chat',1775390400000,0,1775390400000,14,7,'','','',2,1,10,0,0,0,2,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":10,"completion_tokens":2}',0,14,0,'','it has no rate card',0,0,0,0,0,0,0,0,0,NULL,0,NULL);
INSERT INTO requests VALUES(7,X'81eb35ad00f3b92e5ffaf19f634d196b','april','openai-chat',1775390400000,0,1775390400000,17,7,'','','',2,1,1000000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000000,"completion_tokens":0}',0,16,1,'92b7db22cf57a9cc','',2000000000000,2000000000000,0,0,0,0,0,0,1,4000000000000,0,NULL);
INSERT INTO requests VALUES(8,X'03850236df82e4b23a1ccf0c3146a899','msg_1','claude-code',1772712000000,0,1772712000000,19,20,'','','',2,1,100000,0,0,100000,0,0,0,0,0,0,2,0,NULL,NULL,'{"input_tokens":100000,"cache_creation_input_tokens":100000,"cache_creation":{"ephemeral_1h_input_tokens":100000,"ephemeral_5m_input_tokens":0},"output_tokens":0,"server_tool_use":{"web_search_requests":2}}',0,18,1,'a4d58a46c0749b63','',920000000000,300000000000,0,600000000000,0,20000000000,0,-300000000000,0,NULL,0,NULL);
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
, reported_billed INTEGER) STRICT;
INSERT INTO sightings VALUES(X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772712000000,0,1772712000000,2,3,'','','',2,1,600000,400000,0,0,100000,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000000,"completion_tokens":100000,"prompt_tokens_details":{"cached_tokens":400000}}',0,NULL);
INSERT INTO sightings VALUES(X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772712000000,0,1772712000000,6,7,'','','',2,1,600000,400000,0,0,100000,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000000,"completion_tokens":100000,"prompt_tokens_details":{"cached_tokens":400000}}',0,NULL);
INSERT INTO sightings VALUES(X'64f4ec9641a06eca4623e96b1e543ae3','relay','openai-chat',1772712000000,0,1772712000000,11,7,'','','',2,1,500000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":500000,"completion_tokens":0}',0,NULL);
INSERT INTO sightings VALUES(X'64f4ec9641a06eca4623e96b1e543ae3','relay','openai-chat',1772712000000,0,1772712000000,11,7,'','','',2,1,250000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":250000,"completion_tokens":0}',0,NULL);
CREATE TABLE zones (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    fingerprint TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    added INTEGER NOT NULL
) STRICT;
INSERT INTO zones VALUES(1,'43d2636b5cd1d1855e7bdbdd97a0ba41','UTC',1798192178060);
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
    cache_saving_micro INTEGER NOT NULL, cache_saving_rest INTEGER NOT NULL, unbilled INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (grain, slot, labels)
) STRICT, WITHOUT ROWID;
INSERT INTO rollups VALUES(-2,20517,5,1,0,0,0,600000,400000,0,100000,0,0,2200000,0,4400000,0,1200000,0,200000,0,0,0,800000,0,0,0,0,0,600000,0,0);
INSERT INTO rollups VALUES(-2,20517,8,1,0,0,0,100000,0,0,50000,40000,50000,4500000,0,9000000,0,1500000,0,0,0,0,0,3000000,0,0,0,2400000,0,0,0,0);
INSERT INTO rollups VALUES(-2,20517,12,2,0,0,0,750000,0,0,0,0,0,1500000,0,1500000,0,1500000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-2,20517,13,1,0,0,0,10,0,0,2,0,0,125000,0,125000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-2,20517,22,1,0,0,0,100000,0,100000,0,0,0,920000,0,920000,0,300000,0,0,0,600000,0,0,0,20000,0,0,0,-300000,0,0);
INSERT INTO rollups VALUES(-2,20548,15,1,1,0,0,10,0,0,2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1);
INSERT INTO rollups VALUES(-2,20548,16,1,0,0,0,1000000,0,0,0,0,0,2000000,0,4000000,0,2000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,1,1,0,0,0,600000,400000,0,100000,0,0,2200000,0,4400000,0,1200000,0,200000,0,0,0,800000,0,0,0,0,0,600000,0,0);
INSERT INTO rollups VALUES(-1,0,8,1,0,0,0,100000,0,0,50000,40000,50000,4500000,0,9000000,0,1500000,0,0,0,0,0,3000000,0,0,0,2400000,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,12,2,0,0,0,750000,0,0,0,0,0,1500000,0,1500000,0,1500000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,13,1,0,0,0,10,0,0,2,0,0,125000,0,125000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,14,1,1,0,0,10,0,0,2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1);
INSERT INTO rollups VALUES(-1,0,16,1,0,0,0,1000000,0,0,0,0,0,2000000,0,4000000,0,2000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,18,1,0,0,0,100000,0,100000,0,0,0,920000,0,920000,0,300000,0,0,0,600000,0,0,0,20000,0,0,0,-300000,0,0);
INSERT INTO rollups VALUES(0,1969680,4,1,0,0,0,600000,400000,0,100000,0,0,2200000,0,4400000,0,1200000,0,200000,0,0,0,800000,0,0,0,0,0,600000,0,0);
INSERT INTO rollups VALUES(0,1969680,10,1,0,0,0,100000,0,0,50000,40000,50000,4500000,0,9000000,0,1500000,0,0,0,0,0,3000000,0,0,0,2400000,0,0,0,0);
INSERT INTO rollups VALUES(0,1969680,12,2,0,0,0,750000,0,0,0,0,0,1500000,0,1500000,0,1500000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969680,13,1,0,0,0,10,0,0,2,0,0,125000,0,125000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969680,22,1,0,0,0,100000,0,100000,0,0,0,920000,0,920000,0,300000,0,0,0,600000,0,0,0,20000,0,0,0,-300000,0,0);
INSERT INTO rollups VALUES(0,1972656,12,1,0,0,0,1000000,0,0,0,0,0,2000000,0,4000000,0,2000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1972656,15,1,1,0,0,10,0,0,2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1);
INSERT INTO rollups VALUES(1,20517,1,1,0,0,0,600000,400000,0,100000,0,0,2200000,0,4400000,0,1200000,0,200000,0,0,0,800000,0,0,0,0,0,600000,0,0);
INSERT INTO rollups VALUES(1,20517,8,1,0,0,0,100000,0,0,50000,40000,50000,4500000,0,9000000,0,1500000,0,0,0,0,0,3000000,0,0,0,2400000,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,12,2,0,0,0,750000,0,0,0,0,0,1500000,0,1500000,0,1500000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,13,1,0,0,0,10,0,0,2,0,0,125000,0,125000,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,21,1,0,0,0,100000,0,100000,0,0,0,920000,0,920000,0,300000,0,0,0,600000,0,0,0,20000,0,0,0,-300000,0,0);
INSERT INTO rollups VALUES(1,20548,14,1,1,0,0,10,0,0,2,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,1);
INSERT INTO rollups VALUES(1,20548,16,1,0,0,0,1000000,0,0,0,0,0,2000000,0,4000000,0,2000000,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
CREATE TABLE accounts (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    name TEXT NOT NULL UNIQUE,
    address TEXT NOT NULL,
    postpaid INTEGER NOT NULL,
    closed INTEGER NOT NULL,
    warn_below INTEGER
) STRICT;
INSERT INTO accounts VALUES(1,'acme','',0,0,NULL);
CREATE TABLE billing_plans (
    account_id INTEGER NOT NULL REFERENCES accounts,
    starts INTEGER NOT NULL,
    internal INTEGER NOT NULL,
    markup INTEGER, -- in ten-thousandths
    cards TEXT NOT NULL,
    PRIMARY KEY (account_id, starts)
) STRICT;
INSERT INTO billing_plans VALUES(1,-9223372036854775808,0,20000,'[]');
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
INSERT INTO ledger VALUES(1,1,'topup',1798192178007,1798192178007,50000000000000,'bank-1','',NULL,NULL,NULL,NULL);
INSERT INTO ledger VALUES(2,1,'usage',1772712000000,1798192178063,-4400000000000,'a','gpt-4.1',NULL,X'7ef0688c98b6c2e29b1c0e929174a6ce',0,0);
INSERT INTO ledger VALUES(3,1,'usage',1772712000000,1798192178063,-9000000000000,'b','o1',NULL,X'd5526a1ac886f8d5f86c054ea34d4a6a',0,0);
INSERT INTO ledger VALUES(4,1,'usage',1775390400000,1798192178063,-4000000000000,'april','gpt-4.1',NULL,X'81eb35ad00f3b92e5ffaf19f634d196b',0,0);
CREATE TABLE debit_days (
    account_id INTEGER NOT NULL,
    day INTEGER NOT NULL,
    entries INTEGER NOT NULL,
    amount_micro INTEGER NOT NULL,
    amount_rest INTEGER NOT NULL,
    PRIMARY KEY (account_id, day)
) STRICT, WITHOUT ROWID;
INSERT INTO debit_days VALUES(1,20517,2,-13400000,0);
INSERT INTO debit_days VALUES(1,20548,1,-4000000,0);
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
INSERT INTO invoices VALUES(1,'MB-2026-0001',1,'2026-03',NULL,'13.4','0',4);
CREATE TABLE invoice_files (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    form TEXT NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (invoice_id, form)
) STRICT;
INSERT INTO invoice_files VALUES(1,'json',X'7b0a20202020226163636f756e74223a202261636d65222c0a20202020226163636f756e745f61646472657373223a206e756c6c2c0a2020202022616d6f756e745f6475655f757364223a206e756c6c2c0a20202020226279223a20226d6f64656c222c0a2020202022636c6f73696e675f62616c616e63655f757364223a20222d31332e34222c0a2020202022637265646974735f757364223a202230222c0a202020202265786163745f746f74616c5f757364223a202231332e34222c0a2020202022696e636f6d706c6574655f7265717565737473223a20302c0a202020202269737375655f64617465223a2022323032362d31322d3235222c0a2020202022697373756572223a206e756c6c2c0a20202020226973737565725f61646472657373223a206e756c6c2c0a20202020226c696e6573223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a2022322e34222c0a2020202020202020202020202265786163745f757364223a2022322e34222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203630303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a2022696e707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a202234220a20202020202020207d2c0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a2022302e34222c0a2020202020202020202020202265786163745f757364223a2022302e34222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203430303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a202263616368655f72656164222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a202231220a20202020202020207d2c0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a2022312e36222c0a2020202020202020202020202265786163745f757364223a2022312e36222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226770742d342e31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203130303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a20226f7574707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a20223136220a20202020202020207d2c0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202233222c0a2020202020202020202020202265786163745f757364223a202233222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226f31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a203130303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a2022696e707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a20223330220a20202020202020207d2c0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202236222c0a2020202020202020202020202265786163745f757364223a202236222c0a202020202020202020202020226b696e64223a20227573616765222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f64656c223a20226f31222c0a202020202020202020202020226d6f6e7468223a2022323032362d3033222c0a2020202020202020202020202270726f7669646572223a20226f70656e6169222c0a202020202020202020202020227175616e74697479223a2035303030302c0a202020202020202020202020227365636f6e645f616d6f756e74223a206e756c6c2c0a20202020202020202020202022746f6b656e5f6b696e64223a20226f7574707574222c0a20202020202020202020202022756e69745f70726963655f7065725f6d696c6c696f6e223a2022313230220a20202020202020207d0a202020205d2c0a20202020226d6f6e7468223a2022323032362d3033222c0a20202020226e6f746573223a205b0a202020205d2c0a20202020226e756d626572223a20224d422d323032362d30303031222c0a20202020226f70656e696e675f62616c616e63655f757364223a202230222c0a2020202022706572696f645f656e64223a2022323032362d30332d3331222c0a2020202022706572696f645f7374617274223a2022323032362d30332d3031222c0a20202020227265717565737473223a20322c0a20202020227365636f6e645f63757272656e6379223a206e756c6c2c0a20202020227365636f6e645f726174655f757364223a206e756c6c2c0a20202020227365636f6e645f746f74616c223a206e756c6c2c0a2020202022737461747573223a2022697373756564222c0a2020202022737562746f74616c73223a205b0a20202020202020207b0a20202020202020202020202022616d6f756e745f757364223a202231332e34222c0a202020202020202020202020226c6162656c223a206e756c6c2c0a202020202020202020202020226d6f6e7468223a2022323032362d3033220a20202020202020207d0a202020205d2c0a202020202274696d657a6f6e65223a2022555443222c0a2020202022746f74616c5f757364223a202231332e34222c0a2020202022756e7072696365645f7265717565737473223a20302c0a2020202022766f696473223a206e756c6c0a7d0a');
INSERT INTO invoice_files VALUES(1,'csv',X'696e766f6963655f6e756d6265722c69737375655f646174652c6973737565722c6163636f756e742c706572696f645f73746172742c706572696f645f656e642c70726f76696465722c6d6f64656c2c6c6162656c2c746f6b656e5f6b696e642c7175616e746974792c756e69745f70726963655f7065725f6d696c6c696f6e2c616d6f756e742c63757272656e63790d0a4d422d323032362d303030312c323032362d31322d32352c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c696e7075742c3630303030302c342c322e34302c5553440d0a4d422d323032362d303030312c323032362d31322d32352c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c63616368655f726561642c3430303030302c312c302e34302c5553440d0a4d422d323032362d303030312c323032362d31322d32352c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6770742d342e312c2c6f75747075742c3130303030302c31362c312e36302c5553440d0a4d422d323032362d303030312c323032362d31322d32352c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6f312c2c696e7075742c3130303030302c33302c332e30302c5553440d0a4d422d323032362d303030312c323032362d31322d32352c2c61636d652c323032362d30332d30312c323032362d30332d33312c6f70656e61692c6f312c2c6f75747075742c35303030302c3132302c362e30302c5553440d0a');
INSERT INTO invoice_files VALUES(1,'semicolon_csv',X'696e766f6963655f6e756d6265723b69737375655f646174653b6973737565723b6163636f756e743b706572696f645f73746172743b706572696f645f656e643b70726f76696465723b6d6f64656c3b6c6162656c3b746f6b656e5f6b696e643b7175616e746974793b756e69745f70726963655f7065725f6d696c6c696f6e3b616d6f756e743b63757272656e63790d0a4d422d323032362d303030313b323032362d31322d32353b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b696e7075743b3630303030303b343b322c34303b5553440d0a4d422d323032362d303030313b323032362d31322d32353b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b63616368655f726561643b3430303030303b313b302c34303b5553440d0a4d422d323032362d303030313b323032362d31322d32353b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6770742d342e313b3b6f75747075743b3130303030303b31363b312c36303b5553440d0a4d422d323032362d303030313b323032362d31322d32353b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6f313b3b696e7075743b3130303030303b33303b332c30303b5553440d0a4d422d323032362d303030313b323032362d31322d32353b3b61636d653b323032362d30332d30313b323032362d30332d33313b6f70656e61693b6f313b3b6f75747075743b35303030303b3132303b362c30303b5553440d0a');
CREATE TABLE invoiced_months (
    invoice_id INTEGER NOT NULL REFERENCES invoices,
    month TEXT NOT NULL,
    amount TEXT NOT NULL,
    unlogged TEXT NOT NULL, -- the part of the amount that was not in the logs
    unpriced INTEGER NOT NULL, -- how many of the month's requests had no price then
    charges TEXT NOT NULL, -- JSON: by day, labels, kind and unit price
    PRIMARY KEY (invoice_id, month)
) STRICT;
INSERT INTO invoiced_months VALUES(1,'2026-03','13.4','0',0,'[{"day":"2026-03-05","kind":"input","quantity":600000,"amount":2.4,"unit_price":4,"provider":"openai","model":"gpt-4.1","source":"copy","account":"acme","project":"shop"},{"day":"2026-03-05","kind":"cache_read","quantity":400000,"amount":0.4,"unit_price":1,"provider":"openai","model":"gpt-4.1","source":"copy","account":"acme","project":"shop"},{"day":"2026-03-05","kind":"output","quantity":100000,"amount":1.6,"unit_price":16,"provider":"openai","model":"gpt-4.1","source":"copy","account":"acme","project":"shop"},{"day":"2026-03-05","kind":"input","quantity":100000,"amount":3,"unit_price":30,"provider":"openai","model":"o1","source":"api","account":"acme"},{"day":"2026-03-05","kind":"output","quantity":50000,"amount":6,"unit_price":120,"provider":"openai","model":"o1","source":"api","account":"acme"}]');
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
INSERT INTO reconciliations VALUES('openai','2026-03','UTC','8.2','8.2',0,0,0.0,'matched','',1798192178157);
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
) STRICT;
CREATE TABLE provider_balances (
    source_id INTEGER NOT NULL REFERENCES sources,
    currency TEXT NOT NULL,
    amount TEXT NOT NULL,
    since INTEGER NOT NULL
) STRICT;
CREATE TABLE feed_cards (model TEXT PRIMARY KEY, cards TEXT NOT NULL) STRICT;
CREATE INDEX problems_by_file ON problems (file_id, line);
CREATE INDEX requests_by_time ON requests (time);
CREATE INDEX unpriced_requests ON requests (time) WHERE price_basis = 0;
CREATE INDEX sightings_by_key ON sightings (key);
CREATE UNIQUE INDEX debits_by_request ON ledger (key, ordinal, revision) WHERE key IS NOT NULL;
CREATE INDEX debits_by_time ON ledger (account_id, time) WHERE key IS NOT NULL;
CREATE INDEX credits_by_account ON ledger (account_id) WHERE key IS NULL;
CREATE UNIQUE INDEX credits_by_ref ON ledger (ref) WHERE key IS NULL AND ref != '';
CREATE UNIQUE INDEX one_signup_bonus ON ledger (account_id) WHERE kind = 'signup_bonus';
CREATE TRIGGER ledger_is_never_updated BEFORE UPDATE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
CREATE TRIGGER ledger_is_never_deleted BEFORE DELETE ON ledger
BEGIN SELECT raise(ABORT, 'the ledger is append-only: post a new entry'); END;
CREATE TRIGGER ledger_is_never_replaced BEFORE INSERT ON ledger
WHEN NEW.id != -1 AND NEW.id <= (SELECT max(id) FROM ledger)
  OR NEW.key IS NOT NULL AND EXISTS (
         SELECT 1 FROM ledger WHERE key = NEW.key AND ordinal = NEW.ordinal AND revision = NEW.revision)
  OR NEW.key IS NULL AND EXISTS (SELECT 1 FROM ledger WHERE key IS NULL AND ref != '' AND ref = NEW.ref)
  OR NEW.kind = 'signup_bonus' AND EXISTS (
         SELECT 1 FROM ledger WHERE kind = 'signup_bonus' AND account_id = NEW.account_id)
BEGIN SELECT raise(ABORT, 'the ledger is append-only, and has this entry already'); END;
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
COMMIT;
