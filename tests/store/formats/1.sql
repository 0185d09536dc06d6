-- A store of format 1, without the parts that are made again. Never edit this: add the next format beside it.
PRAGMA application_id = 1684106351;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE changes (number INTEGER PRIMARY KEY, datestamp TEXT NOT NULL);
INSERT INTO "changes" VALUES(1,'2026-12-21T03:08:57Z');
INSERT INTO "changes" VALUES(2,'2026-12-21T03:08:58Z');
CREATE TABLE collections (
    number INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    title_en TEXT NOT NULL,
    title_zh TEXT NOT NULL,
    live INTEGER NOT NULL DEFAULT 0,
    -- What the last load found, as JSON. It holds no value of any record.
    quality TEXT NOT NULL DEFAULT '{}',
    -- Its specification, which the workbench goes by, and whether that was edited there.
    mapping INTEGER REFERENCES mappings,
    edited INTEGER NOT NULL DEFAULT 0
);
INSERT INTO "collections" VALUES(1,'pots','pots','pots',1,'{"loaded": "2026-12-21T03:08:57Z", "read": 2, "rejected": 0, "shapes": ["basic"], "causes": []}',2,1);
CREATE TABLE contents (
    serial INTEGER PRIMARY KEY REFERENCES records,
    mapping INTEGER REFERENCES mappings,
    graph BLOB NOT NULL,
    source BLOB NOT NULL
);
INSERT INTO "contents" VALUES(1,2,X'480DCD56CB6ADB4014FD15236F52483CD28CAC4728A16DA0A49045178552AA2CE671E5888C35421AA3841068575D75DD7FE9EF94423FA333961D3BB62A8BA401EFFC987BE79C7BCF3D776E9D97975A17D53142704DA78584912A27A850BA42998629F24E9CE3DBE6903953D7F5A826F3235E1CC7C8C508E3A352A447D54DAEE9F5515E0DF54D0126E8F32A734D32318F11542A813494D36AF8CE643F712E0E771CE34A4AE03A53F9C39C9B687BA4CAC43C45E27889737FB12155CC4AD9C0E30D369409C875966650F68DD099960DEBC479236730E0B322715E41DE7DD176AD3679CD11A1300C228A4DC571EA8900BB110FFD4EC65CD47458ABF2EAC35637DA6F8080B0000BEA0A12468CC5948BF0C459EB4E7B981F057110E13020218BC538F5088B57C05A8BCB4BA05A3595FDB7F8E8C4B40019287144C1C21903F699809875A36AE2B8E011E164EC931018F345EAA7A65E5D6C9AB860CC39B801500A290B31252230A2598A74830E48981A9015F2461E6A1740AFD0F58224CE79960F0EFE7CFBF9FBFB8F1746A7874EE27C9C2D3E9CA9C1C1A72C9F4CC0FED50BD6B2FD8953A89283A459BE48F65695030DB467A2549553AA17E36042A7C756E2BFBE7C65AA966B39AC93B4CEBBA4376AB64C20B31CAA3E51AA14F743B8A8D3000FC8C08EB02D8D1D20F383FD7A71D7D15F03FC595CEC74CD9ED6FAB1E693D8755DE47A686E92FC12A674282903B928A575DA5DE0BB3CE049B46CAF568E6E90FAD6D1AB2B5521AE4A189EAA9C43619AF6486AF7829B1B61577F1A8AED26B4C714572EBF9B5CBB55EE31B966B277B7AECBAA9F4A6F7B37BFB68BE1918A34DEFA7029B7B8D57C73B2ACD497EF25E51B2F99AD2558D833C8A57140BC601C62DF239EC719F6ED16ECD444D7A2DAAFAAD9F5D35705ED0B74BFF89CA967110105F314C2820912F918421813ECEE1241977CFE7FD1CE15A7CD4BFA517EDE3C4AFA68A1A1D55E90BDA3D53CA896B4EEFE02A8F04198',X'480D4D8EB10AC2400C865FA5646EC18A20D4CDC9C15DA474B85E633D9ADE1DE79D22A5B393B3EFE2FB083E8669557409F9BFE423E9A051BA820CBC438418760AA93A40D681364C53465E7942EE97143092C132FA38D6388924941E44E35A5EE2F9222ACD8918B5A2419768D1B29DE7B01EF6F249110314710E9BC029FDA695E1341D1397B7591AA747F379B93FAEB77F79AB745DF3BF3FC59290C3974711C827733EAF8D1F80DC2B6BB16240580B796664A84A6653E8FB17EF7E4E51');
CREATE TABLE drafts (
    number INTEGER PRIMARY KEY AUTOINCREMENT,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    collection INTEGER NOT NULL REFERENCES collections,
    serial INTEGER REFERENCES records,
    revision INTEGER NOT NULL,
    -- The log's last entry then. Later ones may rename its fields.
    since INTEGER NOT NULL,
    before BLOB NOT NULL,
    after BLOB NOT NULL,
    version INTEGER NOT NULL
);
INSERT INTO "drafts" VALUES(1,'2026-12-21T03:08:58Z','rae',1,NULL,0,3,X'480DAB56CACECC4B51B2522A294A4D55D2514ACB4CCD492956B2AAAEAD05007C1B092A',X'480DAB56CACECC4B51B2522A294A4D55D2514ACB4CCD492956B2AA56CACB078A1A03854A324B725281EC809CC4129012A88682FCA2E4D49CC4CC3CA05071466A4E1A50494A5162796A91526D2D00AAE91BD8',1);
CREATE TABLE log (
    number INTEGER PRIMARY KEY,
    time TEXT NOT NULL,
    user TEXT NOT NULL,
    action TEXT NOT NULL,
    collection INTEGER REFERENCES collections,
    serial INTEGER REFERENCES records,
    before BLOB,
    after BLOB,
    detail TEXT NOT NULL
);
INSERT INTO "log" VALUES(1,'2026-12-21T03:08:57Z','','load',1,NULL,NULL,NULL,'{"counts": [2, 0, 0]}');
INSERT INTO "log" VALUES(2,'2026-12-21T03:08:57Z','','user',NULL,NULL,NULL,NULL,'{"said": [["Added rae: Researcher", "\u65b0\u589e\u5e33\u865f\u300crae\u300d\uff1a\u7814\u7a76\u4eba\u54e1"]]}');
INSERT INTO "log" VALUES(3,'2026-12-21T03:08:58Z','rae','delete',1,2,X'480D2D8BB10E80200C447FC57496413719FD132225A25892526520FCBB8D71BB7B77AFC119C9830561441821444CBE806D4059E9AC48A224D4BC72AE341C8E95FD52914C581D7F66E64B5F9B99742F3BA6A0ED717712B340EF2FC7A120D1',NULL,'{}');
INSERT INTO "log" VALUES(4,'2026-12-21T03:08:58Z','rae','specification',1,NULL,NULL,NULL,'{"old": 1, "new": 2, "carry": [{"old": "shelf", "new": "place"}], "said": [["Rename shelf to place", "\u5c07\u300cshelf\u300d\u6539\u540d\u70ba\u300cplace\u300d"]]}');
CREATE TABLE mappings (number INTEGER PRIMARY KEY, yaml TEXT NOT NULL, files TEXT NOT NULL, UNIQUE (yaml, files));
INSERT INTO "mappings" VALUES(1,'version: ''1''
name: pots
shapes: [basic]
id: ''no''
language: en
fields:
  ''no'': dcterms:identifier
  title: dcterms:title
  kind: {property: ''dcterms:type'', codes: kinds}
  form: {property: ''cdwa:workType'', codes: forms, split: ;}
  maker-name: dcterms:creator
  maker-born: {property: ''cdwa:birthPlace'', of: maker-name, type: place}
  made: dcterms:created
  note: ''''
  shelf: {private: ''true''}
  holder: cdwa:repository
  serial: {private: ''true''}
  by: {private: ''true''}
  ''on'': {private: ''true''}
  checked by: {private: ''true''}
dc:
  title: ''{title}''
  creator: ''{maker-name} ({maker-born})''
  type:
  - ''{kind}''
  - value: For tea
    when:
      form: [cup]
  format: ''Form: {form}''
  rights: ''{holder}''
form:
  maker: {repeats: ''true''}
  kind: {default: porcelain}
  form: {depends_on: kind}
  note: {searchable: ''false''}
  holder: {fixed: Example Museum}
  serial: {generated: serial}
  by: {generated: entered-by}
  ''on'': {generated: entered-at}
  checked by: {generated: checked-by}
code_lists:
  kinds:
    title: {en: kinds, zh: kinds}
    open: ''false''
    terms: {porcelain: '''', stoneware: ''''}
  forms:
    title: {en: forms, zh: forms}
    open: ''true''
    terms:
      cup:
        also: [c-1]
        under: [porcelain]
      jar:
        under: [stoneware]
      bowl: ''''
','{}');
INSERT INTO "mappings" VALUES(2,'version: ''1''
name: pots
shapes: [basic]
id: ''no''
language: en
fields:
  ''no'': dcterms:identifier
  title: dcterms:title
  kind: {property: ''dcterms:type'', codes: kinds}
  form: {property: ''cdwa:workType'', codes: forms, split: ;}
  maker-name: dcterms:creator
  maker-born: {property: ''cdwa:birthPlace'', of: maker-name, type: place}
  made: dcterms:created
  note: ''''
  place:
    private: ''true''
    aliases: [shelf]
  holder: cdwa:repository
  serial: {private: ''true''}
  by: {private: ''true''}
  ''on'': {private: ''true''}
  checked by: {private: ''true''}
dc:
  title: ''{title}''
  creator: ''{maker-name} ({maker-born})''
  type:
  - ''{kind}''
  - value: For tea
    when:
      form: [cup]
  format: ''Form: {form}''
  rights: ''{holder}''
form:
  maker: {repeats: ''true''}
  kind: {default: porcelain}
  form: {depends_on: kind}
  note: {searchable: ''false''}
  holder: {fixed: Example Museum}
  serial: {generated: serial}
  by: {generated: entered-by}
  ''on'': {generated: entered-at}
  checked by: {generated: checked-by}
code_lists:
  kinds:
    title: {en: kinds, zh: kinds}
    open: ''false''
    terms: {porcelain: '''', stoneware: ''''}
  forms:
    title: {en: forms, zh: forms}
    open: ''true''
    terms:
      cup:
        also: [c-1]
        under: [porcelain]
      jar:
        under: [stoneware]
      bowl: ''''
','{}');
CREATE TABLE records (
    serial INTEGER PRIMARY KEY,
    collection INTEGER NOT NULL REFERENCES collections,
    -- The IRI after BASE/COLLECTION/item/, or the whole of an IRI from elsewhere.
    key TEXT NOT NULL,
    id TEXT NOT NULL,
    position INTEGER NOT NULL,
    change INTEGER NOT NULL,
    deleted INTEGER NOT NULL,
    -- Of the source record and of all else that decides its graph. While it is equal, a load has nothing to do.
    digest BLOB,
    -- The write that last changed any field, a private one too.
    revision INTEGER NOT NULL,
    -- Whether it was added, edited or deleted in the workbench. A load then leaves it.
    edited INTEGER NOT NULL DEFAULT 0,
    UNIQUE (collection, key)
);
INSERT INTO "records" VALUES(1,1,'1','1',1,1,0,X'',5,0);
INSERT INTO "records" VALUES(2,1,'2','2',2,2,1,NULL,3,1);
CREATE TABLE settings (name TEXT PRIMARY KEY, value NOT NULL);
INSERT INTO "settings" VALUES('base','https://example.org/');
INSERT INTO "settings" VALUES('state','5e3858a7c00eefa7');
INSERT INTO "settings" VALUES('snapshot','0830b7bdae3e991c');
INSERT INTO "settings" VALUES('revision',5);
CREATE TABLE users (name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password TEXT NOT NULL);
INSERT INTO "users" VALUES('rae','researcher','$argon2id$v=19$m=65536,t=3,p=4$KplKy6f0a2QUkZT9t5Qa0A$S5UksT9p2RdNslAcybv2YSl1EbeoFOE6n/WmMl/hKZI');
CREATE INDEX records_by_key ON records (key);
CREATE INDEX records_in_order ON records (collection, position) WHERE NOT deleted;
CREATE INDEX log_by_record ON log (serial, collection);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('drafts',1);
COMMIT;
