-- A book as the release with format 1 wrote it. Never change this file.
PRAGMA application_id = 1297367627;
PRAGMA user_version = 1;
PRAGMA journal_mode = WAL;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;
INSERT INTO settings VALUES('cards_tried','4cbeedd9598b514392a521031fef539c');
CREATE TABLE rate_cards (version TEXT PRIMARY KEY, card TEXT NOT NULL) STRICT;
INSERT INTO rate_cards VALUES('92b7db22cf57a9cc','{"checked":"2026-10-15","context_tokens":1000000,"fees":{"file_search":"2.5","web_search":"10"},"model":"gpt-4.1","prompt":{"cache_minimum":1024,"cache_step":128,"tokenizer":"o200k"},"provider":"openai","rates":{"cache_read":"0.5","cache_write":"2","input":"2","output":"8"},"service_tiers":{"batch":{"rates":{"cache_read":"0.5","cache_write":"1","input":"1","output":"4"}},"fast":"1.75","priority":"1.75"},"source":"genai-prices 0.1.13, after developers.openai.com/api/docs/pricing"}');
INSERT INTO rate_cards VALUES('6c0d1c0d64647211','{"model":"own-model","provider":"own","rates":{"input":"3"}}');
CREATE TABLE user_cards (
    model TEXT NOT NULL,
    starts TEXT NOT NULL,
    card TEXT NOT NULL,
    PRIMARY KEY (model, starts)
) STRICT;
INSERT INTO user_cards VALUES('own-model','','{"model":"own-model","provider":"own","rates":{"input":"3"}}');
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
INSERT INTO sources VALUES(1,'/srv/logs/api','api','',0,0,'{}',1798173213106);
INSERT INTO sources VALUES(2,'/srv/logs/copy','copy','',0,0,'{}',1798173213107);
INSERT INTO sources VALUES(3,'/srv/logs/plan','plan','',0,1,'{}',1798173213138);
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
INSERT INTO files VALUES(1,1,'/srv/logs/api/calls.jsonl',647,1798173213015562208,647,6,'{"format":"openai-chat"}','481cb1cc9e7cac26c1ac843536fa6abd','1{}','openai-chat',1,'');
INSERT INTO files VALUES(2,2,'/srv/logs/copy/calls.jsonl',166,1798173213018987974,166,2,'{"format":"openai-chat"}','7e076622ad5405a2ef4c22fe73ba0c25','1{}','openai-chat',0,'');
INSERT INTO files VALUES(3,3,'/srv/logs/plan/calls.jsonl',151,1798173213018987974,151,2,'{"format":"openai-chat"}','d00458b3e7344cba2adba06aa6b0aa32','1{}','openai-chat',0,'');
CREATE TABLE problems (
    file_id INTEGER NOT NULL REFERENCES files,
    line INTEGER NOT NULL,
    message TEXT NOT NULL
) STRICT;
INSERT INTO problems VALUES(1,5,'not valid JSON: the record is cut short');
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
INSERT INTO label_sets VALUES(1,1,'openai','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(2,1,'','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(3,1,'','','','','','','','');
INSERT INTO label_sets VALUES(4,1,'openai','gpt-4.1','','','','','','');
INSERT INTO label_sets VALUES(5,1,'openai','gpt-4.1','','','docs','','','');
INSERT INTO label_sets VALUES(6,1,'','gpt-4.1','','','docs','','','');
INSERT INTO label_sets VALUES(7,1,'own','own-model','acme','','','','','');
INSERT INTO label_sets VALUES(8,1,'','own-model','acme','','','','','');
INSERT INTO label_sets VALUES(9,1,'own','own-model','','','','','','');
INSERT INTO label_sets VALUES(10,1,'','no-card','','','','','','');
INSERT INTO label_sets VALUES(11,2,'','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(12,2,'','','','','','','','');
INSERT INTO label_sets VALUES(13,2,'openai','gpt-4.1','acme','','shop','','','');
INSERT INTO label_sets VALUES(14,2,'openai','gpt-4.1','','','','','','');
INSERT INTO label_sets VALUES(15,3,'openai','gpt-4.1','acme','','','','','');
INSERT INTO label_sets VALUES(16,3,'','gpt-4.1','acme','','','','','');
INSERT INTO label_sets VALUES(17,3,'','','','','','','','');
INSERT INTO label_sets VALUES(18,3,'openai','gpt-4.1','','','','','','');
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
    cache_saving INTEGER NOT NULL,
    UNIQUE (key, ordinal)
) STRICT;
INSERT INTO requests VALUES(1,X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772452800000,0,1772452800000,11,12,'','','',2,1,1000,0,0,0,100,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000,"completion_tokens":100}',0,13,1,'92b7db22cf57a9cc','',2800000000,2000000000,0,0,800000000,0,0,0);
INSERT INTO requests VALUES(2,X'd5526a1ac886f8d5f86c054ea34d4a6a','b','openai-chat',1772539200000,0,1772539200000,6,3,'','','',2,1,1000,1000,0,0,200,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":2000,"completion_tokens":200,"prompt_tokens_details":{"cached_tokens":1000}}',0,5,1,'92b7db22cf57a9cc','',4100000000,2000000000,500000000,0,1600000000,0,0,1500000000);
INSERT INTO requests VALUES(3,X'8848019efe279d8197478e3672f7d4e4','c','openai-chat',1775131200000,0,1775131200000,8,3,'','','',2,1,1000000,0,0,0,0,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000000,"completion_tokens":0}',0,7,1,'6c0d1c0d64647211','',3000000000000,3000000000000,0,0,0,0,0,0);
INSERT INTO requests VALUES(4,X'715f32b8e0666e8cbb6455c75b32e500','d','openai-chat',1772625600000,0,1772625600000,10,3,'','','',2,1,5,0,0,0,5,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":5,"completion_tokens":5}',0,10,0,'','it has no rate card',0,0,0,0,0,0,0,0);
INSERT INTO requests VALUES(5,X'67c79948af081e7b9b616c7e38a13e9a','e','openai-chat',1772712000000,0,1772712000000,16,17,'','','',2,1,10000,0,0,0,1000,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":10000,"completion_tokens":1000}',0,15,1,'92b7db22cf57a9cc','',28000000000,20000000000,0,0,8000000000,0,0,0);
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
) STRICT;
INSERT INTO sightings VALUES(X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772452800000,0,1772452800000,2,3,'','','',2,1,1000,0,0,0,100,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000,"completion_tokens":100}',0);
INSERT INTO sightings VALUES(X'7ef0688c98b6c2e29b1c0e929174a6ce','a','openai-chat',1772452800000,0,1772452800000,11,12,'','','',2,1,1000,0,0,0,100,0,0,0,0,0,0,0,NULL,NULL,'{"prompt_tokens":1000,"completion_tokens":100}',0);
CREATE TABLE zones (
    id INTEGER PRIMARY KEY CHECK (id > 0),
    fingerprint TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    added INTEGER NOT NULL
) STRICT;
INSERT INTO zones VALUES(1,'43d2636b5cd1d1855e7bdbdd97a0ba41','UTC',1798173213104);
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
    cache_saving_micro INTEGER NOT NULL, cache_saving_rest INTEGER NOT NULL,
    PRIMARY KEY (grain, slot, labels)
) STRICT, WITHOUT ROWID;
INSERT INTO rollups VALUES(-1,0,5,1,0,0,0,1000,1000,0,200,0,0,4100,0,4100,0,2000,0,500,0,0,0,1600,0,0,0,0,0,1500,0);
INSERT INTO rollups VALUES(-1,0,7,1,0,0,0,1000000,0,0,0,0,0,3000000,0,3000000,0,3000000,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,10,1,1,0,0,5,0,0,5,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,13,1,0,0,0,1000,0,0,100,0,0,2800,0,2800,0,2000,0,0,0,0,0,800,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(-1,0,15,1,0,0,0,10000,0,0,1000,0,0,28000,0,28000,0,20000,0,0,0,0,0,8000,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969392,14,1,0,0,0,1000,0,0,100,0,0,2800,0,2800,0,2000,0,0,0,0,0,800,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969488,4,1,0,0,0,1000,1000,0,200,0,0,4100,0,4100,0,2000,0,500,0,0,0,1600,0,0,0,0,0,1500,0);
INSERT INTO rollups VALUES(0,1969584,10,1,1,0,0,5,0,0,5,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1969680,18,1,0,0,0,10000,0,0,1000,0,0,28000,0,28000,0,20000,0,0,0,0,0,8000,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(0,1972368,9,1,0,0,0,1000000,0,0,0,0,0,3000000,0,3000000,0,3000000,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20514,13,1,0,0,0,1000,0,0,100,0,0,2800,0,2800,0,2000,0,0,0,0,0,800,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20515,5,1,0,0,0,1000,1000,0,200,0,0,4100,0,4100,0,2000,0,500,0,0,0,1600,0,0,0,0,0,1500,0);
INSERT INTO rollups VALUES(1,20516,10,1,1,0,0,5,0,0,5,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20517,15,1,0,0,0,10000,0,0,1000,0,0,28000,0,28000,0,20000,0,0,0,0,0,8000,0,0,0,0,0,0,0);
INSERT INTO rollups VALUES(1,20545,7,1,0,0,0,1000000,0,0,0,0,0,3000000,0,3000000,0,3000000,0,0,0,0,0,0,0,0,0,0,0,0,0);
CREATE INDEX problems_by_file ON problems (file_id, line);
CREATE INDEX requests_by_time ON requests (time);
CREATE INDEX unpriced_requests ON requests (time) WHERE price_basis = 0;
CREATE INDEX sightings_by_key ON sightings (key);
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
       nullif(r.usage_json, '') AS usage_json
FROM requests AS r
JOIN label_sets AS l ON l.id = r.labels
JOIN sources AS s ON s.id = l.source_id;
COMMIT;
