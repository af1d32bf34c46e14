-- What version 2 adds to version 1. A new ledger is made with both files.

ALTER TABLE items ADD COLUMN collection      TEXT NOT NULL DEFAULT '';
ALTER TABLE items ADD COLUMN record_version  INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN record_digest   TEXT NOT NULL DEFAULT '';
ALTER TABLE items ADD COLUMN waiting_key     TEXT NOT NULL DEFAULT '';
ALTER TABLE items ADD COLUMN waiting_version INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN modified        INTEGER NOT NULL DEFAULT 0; -- Unix milliseconds
ALTER TABLE items ADD COLUMN kept            INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN unindexed       INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN curator_withdrew INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN rebuilt         INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN edits           TEXT NOT NULL DEFAULT '';
CREATE INDEX items_kept ON items (id) WHERE kept;
CREATE INDEX items_unindexed ON items (id) WHERE unindexed;
-- From here on contents.record may be Zstandard, with the setting "record dictionary".
